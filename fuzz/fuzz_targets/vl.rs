#![no_main]

metacheck_fuzz::calculus!(vl::Vl);
