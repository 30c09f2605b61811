//! Internal to Crowdsmith: the ground and shared route maps.
