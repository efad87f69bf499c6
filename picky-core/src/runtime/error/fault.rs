//! What can stop a run.

use alloc::boxed::Box;
use alloc::string::String;

/// The result of a step of a run.
pub type Outcome<T> = Result<T, Fault>;

/// Why a run stopped. It is one word, so that an [`Outcome`] is returned in registers. Any text goes in the heap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u64)]
pub enum Fault {
    /// A Number left the 64-bit range.
    Overflow,
    /// An integer did not fit on its way between Rust and Picky.
    HostOverflow,
    /// A Float has no Number near it.
    FloatOverflow,
    /// A Number was divided by zero.
    DivisionByZero,
    /// A selector met a variant without its field.
    MissingField,
    /// `first` or `rest` met `empty`.
    EmptyList,
    /// `stream-first` or `stream-rest` met `stream-empty`.
    EmptyStream,
    /// `substring` was given positions outside its string.
    OutOfRange,
    /// A shift was by a negative count.
    NegativeShift,
    /// The program called `error`, or an `extern` returned one.
    Failure,
    /// A stream's tail needed its own value.
    StreamCycle,
    /// An `extern` or a capture was needed where there is no host.
    NoHost,
    /// A closure that holds a value of an opaque type was returned to Rust.
    OpaqueEscapes,
    /// The caller asked the run to stop.
    Interrupted,
    /// The steps ran out.
    StepLimit,
    /// The memory ran out.
    MemoryLimit,
    /// A value nests too deeply for Rust's recursive types.
    TooDeep,
    /// A primitive wants garbage collected before it is tried again. Users never see this.
    Crowded,
}

impl Fault {
    /// In the order of their numbers.
    pub(crate) const ALL: [Self; Self::Crowded as usize + 1] = [
        Self::Overflow,
        Self::HostOverflow,
        Self::FloatOverflow,
        Self::DivisionByZero,
        Self::MissingField,
        Self::EmptyList,
        Self::EmptyStream,
        Self::OutOfRange,
        Self::NegativeShift,
        Self::Failure,
        Self::StreamCycle,
        Self::NoHost,
        Self::OpaqueEscapes,
        Self::Interrupted,
        Self::StepLimit,
        Self::MemoryLimit,
        Self::TooDeep,
        Self::Crowded,
    ];

    /// Whether it says that the run was cut short, and so nothing of the program.
    #[cfg(feature = "compiler")]
    pub(crate) fn is_limit(self) -> bool {
        matches!(
            self,
            Self::Interrupted | Self::StepLimit | Self::MemoryLimit | Self::TooDeep | Self::Crowded
        )
    }

    /// Blames the expression with this number in the program's table of them.
    #[inline(always)]
    pub fn at(self, site: u32) -> FaultAt {
        FaultAt(u64::from(site) << 8 | self as u64)
    }
}

/// What is known of a fault besides its kind.
pub struct Cause {
    /// The headline.
    pub message: String,
    /// The error that an `extern` returned.
    pub source: Option<Box<dyn core::error::Error + Send + Sync>>,
}

impl From<String> for Cause {
    fn from(message: String) -> Self {
        Self { message, source: None }
    }
}

/// A fault and the expression to blame. It is one word, so that a `Result` with it is returned in registers.
#[derive(Clone, Copy, Debug)]
pub struct FaultAt(u64);

impl FaultAt {
    pub(crate) fn fault(self) -> Fault {
        Fault::ALL[usize::from(self.0 as u8)]
    }

    pub(crate) fn site(self) -> usize {
        (self.0 >> 8) as usize
    }
}

/// Blames no expression.
impl From<Fault> for FaultAt {
    #[inline]
    fn from(fault: Fault) -> Self {
        fault.at(u32::MAX)
    }
}

#[test]
fn a_stop_keeps_its_fault_and_site() {
    for fault in Fault::ALL {
        assert_eq!((fault.at(7).fault(), fault.at(7).site()), (fault, 7));
    }
}
