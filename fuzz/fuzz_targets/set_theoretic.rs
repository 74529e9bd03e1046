#![no_main]

metacheck_fuzz::calculus!(set_theoretic::SetTheoretic);
