//! The definition of one sort, as an mCRL2 specification gives it.

/// The right side of `sort S = …`.
#[derive(Clone, Debug)]
pub(crate) enum Definition {
    /// Another name for this sort.
    Alias(String),
    Struct(Vec<Constructor>),
    /// Given by `cons`, or a sort of functions.
    Opaque,
}

/// One alternative of a `struct`, such as `pair(first: D, Bool)?is_pair`.
#[derive(Clone, Debug)]
pub(crate) struct Constructor {
    pub name: String,
    pub fields: Vec<Field>,
    /// The name of the function that tells whether this constructor made a value.
    pub recogniser: Option<String>,
}

/// One argument of a constructor.
#[derive(Clone, Debug)]
pub(crate) struct Field {
    /// The name of the function that reads it.
    pub projection: Option<String>,
    pub sort: String,
}

impl Constructor {
    /// Whether it is called `name` and takes `arity` arguments.
    pub fn is(&self, name: &str, arity: usize) -> bool {
        self.name == name && self.fields.len() == arity
    }

    pub fn is_recognised_by(&self, function: &str) -> bool {
        self.recogniser.as_deref() == Some(function)
    }

    /// The position of the field that `function` reads.
    pub fn field_read_by(&self, function: &str) -> Option<usize> {
        self.fields
            .iter()
            .position(|field| field.projection.as_deref() == Some(function))
    }
}
