//! What a publication is, and the ISBN rules about it.
