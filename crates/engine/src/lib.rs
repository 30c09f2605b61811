//! Internal to Crowdsmith: the step.
