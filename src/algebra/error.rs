//! Why a computation gave no result.

/// The result of a computation that can be refused or stopped.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a computation gave no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// The user asked to stop.
    #[error("interrupted")]
    Interrupted,
    /// A time limit passed.
    #[error("out of time")]
    TimedOut,
    /// The work allowed by [`Control::with_budget`](super::Control::with_budget) is used up.
    /// Whoever set the budget catches this.
    #[error("the budget of work is used up")]
    OutOfBudget,
    /// The input has no answer, or is past a limit.
    #[error("{cause}")]
    Refused {
        /// What is wrong, in one line.
        cause: String,
        /// What to do about it, where that is known.
        help: Option<String>,
    },
}

impl Error {
    /// A refusal for the given cause.
    pub fn refused(cause: impl Into<String>) -> Self {
        Self::Refused { cause: cause.into(), help: None }
    }

    /// Adds advice to a refusal.
    pub fn with_help(self, advice: impl Into<String>) -> Self {
        match self {
            Self::Refused { cause, .. } => Self::Refused { cause, help: Some(advice.into()) },
            other => other,
        }
    }
}
