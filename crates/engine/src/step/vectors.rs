//! Picks the vector instructions for a kernel at run time.

/// Evaluates an expression with `simd` bound to the best of AVX-512, AVX2 and NEON that `level` has, or else to
/// portable code. The library's own dispatch would also compile each kernel for two generations of SSE.
macro_rules! with_vectors {
    ($level:expr, $simd:ident => $kernel:expr) => {
        'chosen: {
            let level: fearless_simd::Level = $level;
            #[cfg(target_arch = "x86_64")]
            {
                with_vectors!(@try 'chosen, level.as_avx512(), $simd => $kernel);
                with_vectors!(@try 'chosen, level.as_avx2(), $simd => $kernel);
            }
            #[cfg(target_arch = "aarch64")]
            with_vectors!(@try 'chosen, level.as_neon(), $simd => $kernel);
            let $simd = fearless_simd::Fallback::new();
            $kernel
        }
    };
    (@try $label:lifetime, $token:expr, $simd:ident => $kernel:expr) => {
        if let Some($simd) = $token {
            break $label fearless_simd::Simd::vectorize($simd, #[inline(always)] || $kernel);
        }
    };
}

pub(super) use with_vectors;
