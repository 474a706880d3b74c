//! The one error type. It owns no memory, so it can also report that there is none left.

use std::fmt;

/// The result of a call that can be refused.
pub type Result<T> = std::result::Result<T, Error>;

/// What sort of input was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A number is outside the model's domain.
    Domain,
    /// An option or a buffer is not valid.
    Invalid,
    /// The result is beyond the size limit, or memory ran out.
    Memory,
}

/// Why a call was refused: the argument, its value, and what is allowed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Error {
    kind: ErrorKind,
    argument: &'static str,
    value: Option<f64>,
    requirement: &'static str,
    /// The frequencies in Hz that this binary allows, if the argument is one.
    hertz: Option<[f64; 2]>,
}

impl Error {
    /// An error that reads "`argument` = `value`: `requirement`".
    pub const fn new(
        kind: ErrorKind,
        argument: &'static str,
        value: Option<f64>,
        requirement: &'static str,
    ) -> Self {
        Self { kind, argument, value, requirement, hertz: None }
    }

    pub(crate) fn allowing_hertz(self, low: f64, high: f64) -> Self {
        Self { hertz: Some([low, high]), ..self }
    }

    /// The same refusal, for a caller that gave the value in other units.
    pub(crate) fn restated(self, value: f64, requirement: &'static str) -> Self {
        Self { value: Some(value), requirement, ..self }
    }

    /// The same refusal, if the model started below the caller's `f_min`.
    pub(crate) fn quoting_f_min(self, f_min: f64) -> Self {
        Self { value: if self.argument == "f_min" { Some(f_min) } else { self.value }, ..self }
    }

    /// Whether an allocation has failed. The other errors of its kind are beyond the size limit.
    pub fn is_out_of_memory(&self) -> bool {
        self.kind == ErrorKind::Memory && self.argument == "length"
    }

    /// The sort of error.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The name of the argument at fault, such as `m1` or `delta_f`.
    pub fn argument(&self) -> &'static str {
        self.argument
    }

    /// What the argument must be.
    pub fn requirement(&self) -> &'static str {
        self.requirement
    }

    /// The requirement, followed by what it comes to in Hz if it depends on the binary.
    pub fn explanation(&self) -> impl fmt::Display {
        let Self { requirement, hertz, .. } = *self;
        fmt::from_fn(move |out| match hertz {
            Some([low, high]) => write!(out, "{requirement}; here {low:.3e} to {high:.3e} Hz"),
            None => out.write_str(requirement),
        })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.value {
            Some(value) => write!(out, "{} = {value:?}: {}", self.argument, self.explanation()),
            None => write!(out, "{}: {}", self.argument, self.explanation()),
        }
    }
}

impl std::error::Error for Error {}

/// A domain error unless `holds`. Conditions are written so that NaN fails them.
pub(crate) fn require(
    holds: bool,
    argument: &'static str,
    value: f64,
    requirement: &'static str,
) -> Result<()> {
    if holds {
        Ok(())
    } else {
        Err(Error::new(ErrorKind::Domain, argument, Some(value), requirement))
    }
}

/// An empty vector with room for `capacity` values, or an error where `Vec` would abort.
pub(crate) fn reserve<T>(capacity: usize) -> Result<Vec<T>> {
    let mut vector = Vec::new();
    match vector.try_reserve_exact(capacity) {
        Ok(()) => Ok(vector),
        Err(_) => {
            Err(Error::new(ErrorKind::Memory, "length", Some(capacity as f64), "out of memory"))
        }
    }
}

/// Appends `value`, or fails where `Vec` would abort.
pub(crate) fn push<T>(vector: &mut Vec<T>, value: T) -> Result<()> {
    if vector.len() == vector.capacity() {
        let mut larger = reserve(8.max(2 * vector.len()))?;
        larger.append(vector);
        *vector = larger;
    }
    vector.push(value);
    Ok(())
}

/// `length` zeros.
pub(crate) fn zeros<T: Clone + Default>(length: usize) -> Result<Vec<T>> {
    let mut vector = reserve(length)?;
    vector.resize(length, T::default());
    Ok(vector)
}
