#![no_main]

metacheck_fuzz::calculus!(mixin::Mm);
