//! LFPL with usage aspects: in-place update, checked against its meaning.
