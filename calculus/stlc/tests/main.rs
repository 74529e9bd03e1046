//! The two benchmarks' theorems and bugs, and the harness as they see it.

mod bugs;
mod enumeration;
mod harness;
mod manual;
mod text;

mod lists {
    properties::test_suite!(stlc::Lists: preservation, progress, round_trip, derivation);
}

mod de_bruijn {
    properties::test_suite!(stlc::DeBruijn: preservation, progress, one_step, many_steps, round_trip, derivation);
}
