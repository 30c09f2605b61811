//! Internal to Crowdsmith: measures, verification and pictures.
