//! Internal to Crowdsmith: the scene document.
