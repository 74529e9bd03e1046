//! The calculi that the command offers. To add one, add its line here.

use properties::Model;

pub(crate) fn models() -> Vec<Model> {
    vec![
        Model::of::<lambda_vl::LambdaVl>(),
        Model::of::<lambda_vl_poly::LambdaVlPoly>(),
        Model::of::<vl::Vl>(),
        Model::of::<mixin::Mm>(),
        Model::of::<set_theoretic::SetTheoretic>(),
        Model::of::<uapl::Uapl>(),
        Model::of::<stlc::Lists>(),
        Model::of::<stlc::DeBruijn>(),
    ]
}
