#![no_main]

metacheck_fuzz::calculus!(stlc::Lists);
