use crowdsmith_scene::Distribution;

fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected}");
}

fn draws(distribution: Distribution) -> Vec<f64> {
    (0..100_000).map(|index| distribution.quantile((f64::from(index) + 0.5) / 1e5)).collect()
}

fn mean_and_sd(values: &[f64]) -> (f64, f64) {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    (mean, (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / values.len() as f64).sqrt())
}

#[test]
fn normal_quantiles_match_the_tables() {
    let wide = Distribution::normal(20.0, 1.0).between(0.0, 40.0);
    for (share, score) in [
        (0.5, 0.0),
        (0.75, 0.674489750196),
        (0.975, 1.959963984540),
        (0.999, 3.090232306168),
        (1e-6, -4.753424308823),
    ] {
        assert_near(wide.quantile(share), 20.0 + score, 1e-8);
        assert_near(wide.quantile(1.0 - share), 20.0 - score, 1e-8);
    }
}

#[test]
fn a_bell_without_bounds_ends_three_deviations_out_but_not_below_zero() {
    let speed = Distribution::normal(1.34, 0.2);
    assert_near(speed.least(), 0.74, 1e-12);
    assert_near(speed.greatest(), 1.94, 1e-12);
    assert_near(speed.mean(), 1.34, 1e-12);
    assert_eq!(Distribution::normal(10.0, 10.0).least(), 0.0);
}

#[test]
fn half_a_bell_has_its_known_mean() {
    assert_near(
        Distribution::normal(0.0, 1.0).between(0.0, 40.0).mean(),
        (2.0 / std::f64::consts::PI).sqrt(),
        1e-12,
    );
}

#[test]
fn a_log_normal_has_the_mean_and_deviation_of_the_value_itself() {
    let delay = Distribution::log_normal(60.0, 30.0).between(0.0, 1e6);
    let (mean, sd) = mean_and_sd(&draws(delay));
    assert_near(mean, 60.0, 0.01);
    assert_near(sd, 30.0, 0.05);
    assert_near(delay.quantile(0.5), 60.0 / 1.25_f64.sqrt(), 1e-9);
}

#[test]
fn draws_rise_from_end_to_end_without_piling_up() {
    for distribution in [
        Distribution::uniform(10.0, 100.0),
        Distribution::normal(1.34, 0.2),
        Distribution::normal(1.3, 0.5).between(1.2, 2.0),
        Distribution::log_normal(50.0, 60.0),
        Distribution::log_normal(50.0, 60.0).between(0.0, 100.0),
    ] {
        let values = draws(distribution);
        assert!(values.is_sorted_by(|one, next| one < next), "{distribution:?}");
        assert_near(distribution.quantile(0.0), distribution.least(), 1e-5);
        assert_near(distribution.quantile(1.0), distribution.greatest(), 1e-5);
        assert_near(mean_and_sd(&values).0, distribution.mean(), 1e-3);
    }
}

#[test]
fn no_spread_is_a_constant() {
    for distribution in [
        Distribution::from(1.5),
        Distribution::uniform(1.5, 1.5),
        Distribution::normal(1.5, 0.0),
        Distribution::log_normal(1.5, 0.0),
        Distribution::normal(1.5, 1.0).between(1.5, 1.5),
    ] {
        assert_eq!([distribution.quantile(0.0), distribution.quantile(0.7), distribution.mean()], [1.5; 3]);
    }
}
