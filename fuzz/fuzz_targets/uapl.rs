#![no_main]

metacheck_fuzz::calculus!(uapl::Uapl);
