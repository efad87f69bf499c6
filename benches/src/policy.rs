//! What a policy is, and how it enters the comparison.

use crate::random::Random;

/// How many inputs one run decides.
const BATCH: usize = 1000;

pub trait Policy: 'static {
    const NAME: &str;
    type Input: Sync;
    type Output: PartialEq;

    fn input(random: &mut Random) -> Self::Input;
    fn rust(input: &Self::Input) -> Self::Output;
    /// `call_picky!` writes this and `evaluator`.
    fn native(input: &Self::Input) -> Self::Output;
    fn evaluator(input: &Self::Input) -> Self::Output;

    /// The same inputs each time.
    fn batch() -> &'static [Self::Input] {
        let mut random = Random::new();
        Vec::leak((0..BATCH).map(|_| Self::input(&mut random)).collect())
    }
}

/// Declares one file as the modules `native` and `evaluator`.
macro_rules! picky_modules {
    ($(#[$($attribute:tt)*])* mod = $($path:tt)*) => {
        picky::picky! { $(#[$($attribute)*])* #[native] pub mod native = $($path)* }
        picky::picky! { $(#[$($attribute)*])* pub mod evaluator = $($path)* }
    };
}

/// Writes `Policy::native` and `Policy::evaluator` from one call, in which `rules` names each module in turn.
macro_rules! call_picky {
    ($(in $parent:ident,)? |$input:ident| $call:expr) => {
        fn native($input: &Self::Input) -> Self::Output {
            use self::$($parent::)?native as rules;
            $call.unwrap()
        }

        fn evaluator($input: &Self::Input) -> Self::Output {
            use self::$($parent::)?evaluator as rules;
            $call.unwrap()
        }
    };
}

pub(crate) use {call_picky, picky_modules};
