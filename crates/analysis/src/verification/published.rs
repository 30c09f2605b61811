//! Published figures, restated. [`SOURCES`] says whose they are.

/// Weidmann's speed on the level in m/s, at a density in persons/m².
pub(super) fn weidmann(density: f64) -> f64 {
    (1.34 * (1.0 - (-1.913 * (1.0 / density - 1.0 / 5.4)).exp())).max(0.0)
}

/// Series of bottleneck experiments, each with a few of its widths in metres and its mean flow there in
/// persons/s.
pub(super) const BOTTLENECKS: [(&str, [[f64; 2]; 3]); 5] = [
    ("Kretz 2006", [[0.5, 1.02], [0.8, 1.42], [1.2, 2.14]]),
    ("Seyfried 2009", [[0.8, 1.29], [1.0, 1.90], [1.2, 2.36]]),
    ("EG 2006", [[0.9, 1.59], [1.6, 2.84], [2.5, 5.12]]),
    ("AO 2009", [[2.4, 5.80], [3.6, 8.44], [5.0, 11.58]]),
    ("Daamen 2010", [[0.85, 2.33], [1.65, 3.72], [2.75, 6.07]]),
];

/// The lowest and the highest of those series' mean specific flows, in persons/(m s).
pub(super) const SPECIFIC_FLOWS: [f64; 2] = [1.85, 2.36];

/// Persons/m² and m/s in the 1.8 m corridor of HERMES.
pub(super) const CORRIDOR: [[f64; 2]; 5] =
    [[0.50, 1.35], [1.11, 1.20], [1.55, 1.02], [1.64, 0.99], [2.98, 0.36]];

/// Persons/m and m/s on the oval of CroMa.
pub(super) const SINGLE_FILE: [[f64; 2]; 3] = [[0.27, 1.12], [1.07, 0.66], [1.60, 0.33]];

/// Persons/m, with the 10th, 50th and 90th percentile of speed in m/s, from RiMEA's reference for single file.
pub(super) const SINGLE_FILE_PERCENTILES: [(f64, [f64; 3]); 6] = [
    (0.5, [0.71, 1.09, 1.39]),
    (0.9, [0.45, 0.75, 1.10]),
    (1.3, [0.19, 0.39, 0.61]),
    (1.7, [0.07, 0.20, 0.38]),
    (2.1, [0.03, 0.13, 0.27]),
    (2.5, [0.02, 0.10, 0.22]),
];

/// Persons/m², with the least and the greatest speed on the plan in m/s, read off the chart of RiMEA's test 13.
pub(super) const STAIR_UP: [(f64, [f64; 2]); 6] = [
    (0.6, [0.48, 1.02]),
    (0.8, [0.46, 0.93]),
    (1.0, [0.46, 0.86]),
    (1.2, [0.46, 0.80]),
    (1.4, [0.46, 0.76]),
    (1.5, [0.46, 0.74]),
];
pub(super) const STAIR_DOWN: [(f64, [f64; 2]); 6] = [
    (0.6, [0.66, 1.12]),
    (0.8, [0.60, 1.00]),
    (1.0, [0.55, 0.89]),
    (1.2, [0.50, 0.81]),
    (1.4, [0.48, 0.76]),
    (1.5, [0.48, 0.73]),
];

/// A steady stream in a laboratory.
pub(super) struct Stream {
    pub people: u32,
    /// In persons/s.
    pub flow: f64,
    /// In m/s.
    pub speed: f64,
}

/// Both directions together, in a corridor of 4 m.
pub(super) const COUNTERFLOW: Stream = Stream { people: 480, flow: 4.03, speed: 1.02 };

/// The percentage of those in line with each other who go the same way in that run.
pub(super) const IN_LANE: f64 = 98.0;

/// Towards a right-angled bend in a corridor of 3 m.
pub(super) const BEND: Stream = Stream { people: 137, flow: 3.28, speed: 1.13 };

/// Metres from its inner corner at which people cross the diagonal, with the percentage who are nearer.
pub(super) const BEND_BERTHS: [[f64; 2]; 5] =
    [[0.25, 10.0], [0.41, 25.0], [0.97, 50.0], [1.54, 75.0], [1.94, 90.0]];

/// Each with what it is the source of.
pub(super) const SOURCES: [(&str, &str); 7] = [
    (
        "RiMEA",
        "RiMEA e.V., guideline for microscopic evacuation analysis, version 4.1.1, annex 1, as described by the \
         test suites of JuPedSim, Vadere and crowdsim. The single-file percentiles are RiMEA's reference data.",
    ),
    (
        "IMO",
        "MSC.1/Circ.1533, as its forerunner Circ.1238 is described in T. Korhonen, FDS+Evac Technical Reference \
         and User's Guide (VTT, 2021). That the tests are unchanged between the two is unconfirmed.",
    ),
    ("Curve", "U. Weidmann (1993), with the constants as Vadere restates them."),
    (
        "Doors",
        "Kretz et al. (2006), Seyfried et al. (2009), Daamen (2010) and the series EG (2006) and AO (2009), as \
         tabulated by the JuPedSim team. Three widths of each series are shown.",
    ),
    (
        "Corridor",
        "HERMES runs uo-050-180-180, uo-100-180-180, uo-145-180-180, uo-180-180-180 and uo-180-180-070, from \
         the Pedestrian Dynamics Data Archive of Forschungszentrum Jülich.",
    ),
    (
        "Streams",
        "Run bi_corr_400_b_03 and a run round a 3 m corner, from the same archive as PedPy carries it.",
    ),
    ("Single file", "Paetzke et al., CroMa, doi:10.34735/ped.2021.5: runs of 4, 16 and 24 women."),
];

#[test]
fn weidmanns_curve_has_its_tabulated_values() {
    for (density, speed) in [(0.5, 1.30), (1.0, 1.06), (2.0, 0.61), (4.0, 0.16), (6.0, 0.0)] {
        assert!((weidmann(density) - speed).abs() < 0.005);
    }
}
