//! Time against work, on logarithmic axes, with a panel for each workload.

use std::path::Path;

use plotters::prelude::*;

use crate::common::Outcome;
use crate::series::{SIZES, Series};

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
const COLOURS: [RGBColor; 4] =
    [RGBColor(213, 94, 0), RGBColor(0, 114, 178), RGBColor(0, 158, 115), RGBColor(204, 121, 167)];

pub(crate) fn draw(path: &Path, workloads: &[Vec<Series>]) -> Outcome {
    let page = SVGBackend::new(path, (380 * workloads.len() as u32, 320)).into_drawing_area();
    page.fill(&WHITE)?;
    for (panel, all) in page.split_evenly((1, workloads.len())).iter().zip(workloads) {
        let steps = SIZES[0] as f64..SIZES[SIZES.len() - 1] as f64;
        let mut chart = ChartBuilder::on(panel)
            .caption(all[0].workload, ("sans-serif", 18))
            .margin(14)
            .x_label_area_size(36)
            .y_label_area_size(48)
            .build_cartesian_2d(steps.log_scale(), (1e-8..10.0).log_scale())?;
        let power = |value: &f64| format!("{value:.0e}");
        chart
            .configure_mesh()
            .max_light_lines(0)
            .x_desc("small steps")
            .y_desc("seconds")
            .x_label_formatter(&power)
            .y_label_formatter(&power)
            .draw()?;
        for (series, colour) in all.iter().zip(COLOURS.iter().cycle()) {
            let style = colour.stroke_width(2);
            let points = SIZES.iter().zip(&series.points).map(|(&n, at)| (n as f64, at.seconds));
            chart
                .draw_series(LineSeries::new(points, style).point_size(2))?
                .label(series.strategy)
                .legend(move |(x, y)| PathElement::new([(x, y), (x + 16, y)], style));
        }
        let mut legend = chart.configure_series_labels();
        legend.position(SeriesLabelPosition::LowerRight).draw()?;
    }
    Ok(page.present()?)
}
