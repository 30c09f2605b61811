//! The standard normal distribution, with the same bits on every platform.

use std::f64::consts::{SQRT_2, TAU};

pub(super) fn density(score: f64) -> f64 {
    libm::exp(-score * score / 2.0) / TAU.sqrt()
}

/// The share of values below `score`.
pub(super) fn share_below(score: f64) -> f64 {
    libm::erfc(-score / SQRT_2) / 2.0
}

/// The inverse of [`share_below`], by Peter Acklam's rational approximation, which is good to nine digits.
pub(super) fn score_at(share: f64) -> f64 {
    const TAIL: f64 = 0.02425;
    if share < TAIL {
        lower_tail(share)
    } else if share > 1.0 - TAIL {
        -lower_tail(1.0 - share)
    } else {
        centre(share - 0.5)
    }
}

fn centre(offset: f64) -> f64 {
    const ABOVE: [f64; 6] = [
        -39.69683028665376,
        220.9460984245205,
        -275.9285104469687,
        138.357751867269,
        -30.66479806614716,
        2.506628277459239,
    ];
    const BELOW: [f64; 6] = [
        -54.47609879822406,
        161.5858368580409,
        -155.6989798598866,
        66.80131188771972,
        -13.28068155288572,
        1.0,
    ];
    offset * polynomial(&ABOVE, offset * offset) / polynomial(&BELOW, offset * offset)
}

fn lower_tail(share: f64) -> f64 {
    const ABOVE: [f64; 6] = [
        -0.007784894002430293,
        -0.3223964580411365,
        -2.400758277161838,
        -2.549732539343734,
        4.374664141464968,
        2.938163982698783,
    ];
    const BELOW: [f64; 5] =
        [0.007784695709041462, 0.3224671290700398, 2.445134137142996, 3.754408661907416, 1.0];
    let depth = (-2.0 * libm::log(share.max(f64::MIN_POSITIVE))).sqrt();
    polynomial(&ABOVE, depth) / polynomial(&BELOW, depth)
}

fn polynomial(coefficients: &[f64], x: f64) -> f64 {
    coefficients.iter().fold(0.0, |sum, coefficient| sum * x + coefficient)
}
