//! The ids of the rows that several layers refer to.

use crate::db::row_id;

row_id! {
    /// A publisher, or anyone else who holds numbers.
    pub RegistrantId
}

row_id! {
    /// A user's account.
    pub UserId
}

row_id! {
    /// A block in this registry.
    pub BlockId
}

row_id! {
    /// A title, which is one edition in all its forms.
    pub TitleId
}

row_id!(pub(crate) ProductId);
