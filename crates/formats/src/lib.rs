//! Internal to Crowdsmith: readers and writers.
