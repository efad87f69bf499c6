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
    #[cfg(why)]
    fn explained(input: &Self::Input) -> (Self::Output, picky::Why);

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

/// Writes the methods of `Policy` that run Picky from one call, in which `rules` names each module in turn.
macro_rules! call_picky {
    ($(in $parent:ident,)? |$input:ident| rules::$function:ident $arguments:tt) => {
        fn native($input: &Self::Input) -> Self::Output {
            self::$($parent::)?native::$function $arguments.unwrap()
        }

        fn evaluator($input: &Self::Input) -> Self::Output {
            self::$($parent::)?evaluator::$function $arguments.unwrap()
        }

        #[cfg(why)]
        fn explained($input: &Self::Input) -> (Self::Output, picky::Why) {
            picky::why(&self::$($parent::)?evaluator::Module::default(), |rules| rules.$function $arguments.unwrap())
        }
    };
}

pub(crate) use {call_picky, picky_modules};
