//! A crowd simulator that people direct by drawing.
