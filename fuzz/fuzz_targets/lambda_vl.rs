#![no_main]

metacheck_fuzz::calculus!(lambda_vl::LambdaVl);
