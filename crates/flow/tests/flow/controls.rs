//! Congestion, cooperation, and whole people from fractions of a row.

use crowdsmith_flow::{Allowance, controlled};

#[test]
fn the_controls_drain_the_longest_routes_first() {
    for (congestion, cooperation, expected) in [
        (1.0, 1.0, [50.0, 30.0, 20.0]),
        (0.8, 1.0, [50.0, 30.0, 0.0]),
        (0.4, 1.0, [40.0, 0.0, 0.0]),
        (1.5, 1.0, [75.0, 45.0, 30.0]),
        (0.0, 1.0, [0.0, 0.0, 0.0]),
        (1.0, 0.8, [60.0, 40.0, 0.0]),
        (1.0, 0.7, [80.0, 20.0, 0.0]),
        (1.0, 0.0, [100.0, 0.0, 0.0]),
        (0.8, 0.75, [70.0, 10.0, 0.0]),
    ] {
        let found = controlled(&[50.0, 30.0, 20.0], congestion, cooperation);
        let is_right = found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-9);
        assert!(is_right, "{congestion} and {cooperation} give {found:?}");
    }
    assert!(controlled(&[], 0.5, 0.5).is_empty());
}

#[test]
fn fractions_of_a_person_carry_over_from_row_to_row() {
    let (mut allowance, mut people) = (Allowance::default(), 0);
    for _ in 0..100 {
        allowance.grant(2.6, 0.0);
        while allowance.is_open() {
            allowance.spend(1.0);
            people += 1;
        }
    }
    assert_eq!(people, 260);
}
