//! Random numbers drawn by seed, subject and purpose, so that no draw depends on the order of others.

use serde::{Deserialize, Serialize};

/// What a number is drawn for.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Purpose {
    Place = 1,
    Profile,
    Speed,
    Delay,
    Exit,
    Side,
    Divert,
    Story,
    Visit,
    Stay,
    Stroll,
    PartySize = 32,
    Motivation,
    Play = 64,
}

/// The finaliser of SplitMix64 (Steele, Lea and Flood 2014).
pub(crate) fn mix(mut value: u64) -> u64 {
    value = (value ^ (value >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    value = (value ^ (value >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    value ^ (value >> 31)
}

/// A number that stands for a name.
pub(crate) fn fingerprint(name: &str) -> u64 {
    name.bytes().fold(0, |hash, byte| mix(hash ^ u64::from(byte)))
}

/// A stream of random numbers.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Random(u64);

impl Random {
    const GOLDEN: u64 = 0x9E37_79B9_7F4A_7C15;

    pub fn new(seed: u64) -> Self {
        Self(mix(seed.wrapping_add(Self::GOLDEN)))
    }

    /// An independent stream for one subject: a source, a person, an occasion.
    pub fn about(self, subject: u64) -> Self {
        Self::new(self.0 ^ subject)
    }

    pub fn for_purpose(self, purpose: Purpose) -> Self {
        self.about((purpose as u64) << 56)
    }

    /// The next number, strictly between 0 and 1.
    pub fn share(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(Self::GOLDEN);
        ((mix(self.0) >> 12) as f64 + 0.5) / (1_u64 << 52) as f64
    }

    /// The `index`th of numbers between 0 and 1 that spread evenly, so that even a small crowd has its shares.
    pub fn even_share(self, purpose: Purpose, index: u64) -> f64 {
        // The fractions of √2, √3, √7 and the golden ratio. Unrelated strides keep the purposes independent.
        let stride = match purpose {
            Purpose::Profile => 0x6A09_E667_F3BC_C909,
            Purpose::Exit => Self::GOLDEN,
            Purpose::PartySize => 0xA54F_F53A_5F1D_36F1,
            _ => 0xBB67_AE85_84CA_A73B,
        };
        (self.for_purpose(purpose).0.wrapping_add(index.wrapping_mul(stride)) >> 11) as f64
            / (1_u64 << 53) as f64
    }
}

/// Options with relative shares.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Lottery<T> {
    /// Each with the sum of the shares up to and including its own.
    options: Vec<(T, f64)>,
}

impl<T> FromIterator<(T, f64)> for Lottery<T> {
    fn from_iter<I: IntoIterator<Item = (T, f64)>>(options: I) -> Self {
        let mut sum = 0.0;
        let summed = options.into_iter().filter(|(_, share)| *share > 0.0).map(|(option, share)| {
            sum += share;
            (option, sum)
        });
        Self { options: summed.collect() }
    }
}

impl<T> Lottery<T> {
    pub fn total(&self) -> f64 {
        self.options.last().map_or(0.0, |(_, sum)| *sum)
    }

    /// The option at a share between 0 and 1, or `None` if there are no options.
    pub fn pick(&self, share: f64) -> Option<&T> {
        let index = self.options.partition_point(|(_, sum)| *sum <= share * self.total());
        self.options.get(index).or(self.options.last()).map(|(option, _)| option)
    }

    pub fn options(&self) -> impl Iterator<Item = &T> {
        self.options.iter().map(|(option, _)| option)
    }
}
