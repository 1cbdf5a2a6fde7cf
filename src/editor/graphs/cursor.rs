//! The graphs' time cursor, which follows the table's selection and positions the train.

use std::sync::Arc;

use crate::chart::{Chart, ChartData, Quantity};
use crate::editor::{BottomTab, Editor, Focus};

impl Editor {
    /// The data for the graphs of the analysis on display, cached until that analysis changes.
    pub(crate) fn chart_data(&mut self) -> Option<Arc<ChartData>> {
        let data = self.displayed_analysis()?.chart_data(
            self.displayed_coaster(),
            self.bottom_panel.chart_data.take(),
            self.bottom_panel.recording.as_deref(),
        );
        Some(self.bottom_panel.chart_data.insert(data).clone())
    }

    pub(super) fn graph_quantities(&self) -> Vec<Quantity> {
        let of_ride =
            || Some(self.displayed_analysis()?.ride(self.displayed_coaster())?.graph_quantities());
        of_ride().unwrap_or_else(|| Quantity::ALL.into())
    }

    pub(crate) fn graph_count(&self) -> usize {
        self.graph_quantities().len()
    }

    /// The time of the graphs' cursor, in seconds: the train's while riding, or else where the
    /// cursor was put within the selection, or else the selection's end.
    pub(crate) fn graph_cursor_time(&self) -> Option<f64> {
        let data = self
            .bottom_panel
            .chart_data
            .as_ref()
            .filter(|_| self.bottom_panel.tab == BottomTab::Graphs)?;
        if self.focus() == Focus::Ride {
            return self.view.camera.time;
        }
        let selection = self.highlighted_segments();
        let is_selected =
            |time: &f64| data.segment_at(*time).is_some_and(|segment| selection.contains(&segment));
        self.bottom_panel
            .cursor_time
            .filter(is_selected)
            .or_else(|| Some(data.times_on_segments(selection.clone())?.end))
    }

    pub(crate) fn move_graph_cursor(&mut self, time: f64) {
        let Some(data) = self.chart_data() else { return };
        let time = time.clamp(0.0, data.duration());
        let segment =
            data.segment_at(time).filter(|segment| *segment < self.coaster().segment_count());
        if self.focus() == Focus::Ride {
            self.view.camera.time = Some(time);
        } else if let Some(segment) = segment.filter(|_| self.proposal().is_none()) {
            self.cursor.segment = segment;
            self.bottom_panel.cursor_time = Some(time);
            self.view.camera.time = None;
        }
    }

    /// The bottom panel's chart, with up to `max_graphs` graphs, including the selected one.
    pub(crate) fn chart(&mut self, max_graphs: usize) -> Option<Chart> {
        if let Some(chart) = self.keyframe_chart(max_graphs) {
            return Some(chart);
        }
        let data = self.chart_data()?;
        let panel = &mut self.bottom_panel;
        let total = data.quantities().len();
        let count = if panel.shows_single_graph { 1 } else { max_graphs.clamp(1, total) };
        panel.selected_graph = panel.selected_graph.min(total - 1);
        let first = panel.first_visible_graph.min(total - count);
        panel.first_visible_graph =
            first.clamp((panel.selected_graph + 1).saturating_sub(count), panel.selected_graph);
        Some(Chart {
            visible_quantities: self.bottom_panel.first_visible_graph
                ..self.bottom_panel.first_visible_graph + count,
            selected_quantity: (self.focus() == Focus::BottomPanel)
                .then_some(self.bottom_panel.selected_graph),
            by_time: self.bottom_panel.graphs_by_time,
            selection: data
                .times_on_segments(self.highlighted_segments())
                .filter(|_| self.focus() != Focus::Ride),
            time: self.graph_cursor_time(),
            ..Chart::with_all_quantities(data)
        })
    }
}
