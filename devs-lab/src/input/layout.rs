//! What each column of a table is for, going by the names in its header.

use devs_core::__private::read::PROBE;

use super::cells::{Separator, split};
use super::fields::{Form, under};
use super::message::Schema;
use super::times::time_name;
use crate::support::excerpt;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Layout {
    pub separator: Separator,
    /// The header's cells. There are none if the table has no header.
    pub names: Vec<String>,
    pub has_quoted_header: bool,
    pub columns: usize,
    pub time: usize,
    /// The unit that the header gives for bare numbers, or a pattern such as `hh:mm`, if any.
    pub unit: String,
    pub date: Option<usize>,
    pub port: Option<usize>,
    pub value: Option<usize>,
    /// Each column that is named after a port, and that port.
    pub port_columns: Vec<(usize, usize)>,
    /// Each port whose messages have a column for each field.
    pub forms: Vec<(usize, Form)>,
}

impl Layout {
    /// `time, port, value`, or `time, value` in a file for one port.
    pub fn without_header(separator: Separator, port: Option<usize>) -> Self {
        let columns = if port.is_some() { 2 } else { 3 };
        Self {
            separator,
            names: Vec::new(),
            has_quoted_header: false,
            columns,
            time: 0,
            unit: String::new(),
            date: None,
            port: port.is_none().then_some(1),
            value: Some(columns - 1),
            port_columns: Vec::new(),
            forms: Vec::new(),
        }
    }

    /// `None` if the line is no header with that separator. `port` is the one that the whole file
    /// is for, if any.
    pub fn of_header(
        line: &str,
        separator: Separator,
        schema: &Schema,
        port: Option<usize>,
    ) -> Option<Result<Self, String>> {
        let names = names(line, separator)?;
        let folded: Vec<String> = names.iter().map(|name| name.to_lowercase()).collect();
        let column = |name: &str| folded.iter().position(|own| own == name);
        let times = folded.iter().enumerate().filter_map(|(at, it)| Some((time_name(it)?, at)));
        let ((rank, unit), time) = times.clone().min_by_key(|((rank, _), _)| *rank)?;
        let mut layout = Self {
            separator,
            has_quoted_header: line.starts_with('"'),
            columns: names.len(),
            time,
            unit: unit.to_owned(),
            date: column("date").or(column("day")).filter(|date| *date != time),
            port: column("port"),
            value: column("value"),
            port_columns: Vec::new(),
            forms: Vec::new(),
            names,
        };
        if layout.port.is_none() && (port.is_none() || layout.value.is_none()) {
            layout.find_port_columns(schema, port);
        }
        layout.find_forms(schema, port);
        let is_known = |at: &usize| is_index(&folded[*at]) || schema.port(&folded[*at]).is_ok();
        let unknown = layout.unread().into_iter().find(|at| !is_known(at));
        let other = layout.unread().into_iter().find(|at| !is_index(&folded[*at]));
        let has_values = layout.value.is_some() || layout.has_columns_for_ports();
        let is_split = layout.columns > 1 || separator == Separator::Blanks;
        let names_ports = layout.port.is_some()
            || layout.has_columns_for_ports()
            || port.is_some() && (has_values || other.is_none() && is_split);
        // Split at blanks, a title such as "Time and port of each arrival" would pass.
        if !names_ports || separator == Separator::Blanks && unknown.is_some() {
            return None;
        }
        let is_twice = |at: &usize| folded.iter().filter(|own| **own == folded[*at]).count() > 1;
        let read = [layout.port, layout.value].into_iter().flatten();
        let twice = read.chain(layout.port_columns.iter().map(|(at, _)| *at)).find(is_twice);
        // Two ports may differ in letter case alone.
        let twice = twice.filter(|at| schema.ports_called(&folded[*at]) < 2);
        let name = |at: usize| excerpt(&layout.names[at]);
        Some(match (twice, other) {
            _ if times.filter(|((own, _), _)| *own == rank).count() > 1 => {
                Err("two columns are called `time`".to_owned())
            }
            (Some(at), _) => Err(format!("two columns are called `{}`", name(at))),
            (_, Some(at)) if !has_values => {
                Err(format!("unknown column `{}`; did you mean `value`?", name(at)))
            }
            _ => Ok(layout),
        })
    }

    fn find_port_columns(&mut self, schema: &Schema, only: Option<usize>) {
        for (at, name) in self.names.iter().enumerate().filter(|(at, _)| *at != self.time) {
            if let Some(port) = schema.port(name).ok().filter(|it| only.is_none_or(|o| o == *it)) {
                self.port_columns.push((at, port));
                self.date.take_if(|date| *date == at);
                self.value = None;
            }
        }
    }

    /// A field's column is `job.size`, or just `size` where the port is not in doubt.
    fn find_forms(&mut self, schema: &Schema, only: Option<usize>) {
        let columns = self.names.iter().map(String::as_str).enumerate();
        let is_free = |at| at != self.time && Some(at) != self.port;
        let columns = Vec::from_iter(columns.filter(|(at, _)| is_free(*at)));
        let (mut forms, mut bare) = (Vec::new(), Vec::new());
        for port in (0..schema.ports.len()).filter(|port| only.is_none_or(|only| only == *port)) {
            let ask = &|text: &str| schema.wants(port, text);
            let value_is_whole =
                self.value.is_some() && ask(PROBE).is_some_and(|it| it.has_from_str);
            if let Some(form) = Form::by_name(ask, &under(schema.ports[port].name, &columns)) {
                forms.push((port, form));
            } else if self.port_columns.is_empty() && !value_is_whole {
                // Beside no other field, the column `value` holds the whole message.
                let is_wider =
                    |form: &Form| form.columns().iter().any(|at| Some(*at) != self.value);
                bare.extend(Form::by_name(ask, &columns).filter(is_wider).map(|form| (port, form)));
            }
        }
        if self.port.is_some() || forms.is_empty() && bare.len() == 1 {
            forms.append(&mut bare);
        }
        // Without a port for it, the column `value` can only be a field.
        self.value.take_if(|_| self.port.or(only).is_none() && !forms.is_empty());
        self.forms = forms;
    }

    pub fn has_columns_for_ports(&self) -> bool {
        !self.port_columns.is_empty() || !self.forms.is_empty()
    }

    /// Makes room for R's row names, which have no cell in the header.
    pub fn add_first_column(&mut self, schema: &Schema, only: Option<usize>) {
        self.names.insert(0, String::new());
        let named = [&mut self.date, &mut self.port, &mut self.value].into_iter().flatten();
        let ports = self.port_columns.iter_mut().map(|(at, _)| at);
        named.chain(ports).chain([&mut self.time, &mut self.columns]).for_each(|at| *at += 1);
        self.find_forms(schema, only);
    }

    /// The columns that are for nothing.
    pub fn unread(&self) -> Vec<usize> {
        let named = [Some(self.time), self.date, self.port, self.value];
        let is_port = |at: &usize| self.port_columns.iter().any(|(column, _)| column == at);
        let fields = Vec::from_iter(self.forms.iter().flat_map(|(_, form)| form.columns()));
        let is_read = |at: &usize| named.contains(&Some(*at)) || is_port(at) || fields.contains(at);
        (0..self.columns).filter(|at| !is_read(at)).collect()
    }
}

/// The cells of a header. Between blanks, `time (ms)` is still one.
pub(super) fn names(line: &str, separator: Separator) -> Option<Vec<String>> {
    let mut names = Vec::<String>::new();
    for cell in split(line, separator, usize::MAX).ok()? {
        let is_unit = separator == Separator::Blanks && cell.text.starts_with(['(', '[']);
        match names.last_mut().filter(|_| is_unit) {
            Some(name) => name.extend([" ", &cell.text]),
            None => names.push(cell.text.trim().to_owned()),
        }
    }
    Some(names)
}

/// Whether pandas or R gives this name to its row numbers.
pub(super) fn is_index(name: &str) -> bool {
    matches!(name, "" | "index" | "unnamed: 0" | "...1")
}
