//! The verification as a page to read and print.

use super::published::SOURCES;
use super::{Check, Demand, Outcome, Test, Verdict, Verification};
use crate::page::{escaped, page, prose};

const NOTICE: &str = "<div class=\"notice\"><p><b>This report is not a certification.</b> Every RiMEA and IMO test \
    here is restated from secondary sources: the documentation and input files of other simulators. Check them \
    against the guidelines themselves before claiming conformance.</p><p>The published measurements are also those \
    that the default adult is calibrated on, so agreement with them is no independent validation.</p></div>\n";

const KEY: &str = "<p class=\"faint\">A measured value is the mean over the seeds ± the standard deviation. The mean \
    is judged, unless the demand says “always”. A dagger (†) marks limits that are this project's own, because the \
    source gives no number. In plots, whiskers span the seeds. Pictures show the first seed, with exits in green \
    and measuring places dashed. P stands for persons.</p>\n";

impl Verification {
    /// One self-contained HTML page.
    pub fn to_html(&self) -> String {
        let mut body = self.heading() + NOTICE + &self.overview();
        for (index, group) in self.groups().enumerate() {
            body +=
                &format!("<h2>{}</h2>\n{}", group[0].test.group.title(), if index == 0 { KEY } else { "" });
            body.extend(group.iter().map(section));
        }
        body += "<h2>Sources</h2>\n";
        page("Crowdsmith verification", &(body + &definitions(&SOURCES)))
    }

    fn groups(&self) -> impl Iterator<Item = &[Outcome]> {
        self.tests.chunk_by(|one, other| one.test.group == other.test.group)
    }

    fn heading(&self) -> String {
        let tile = |class: &str, count: usize, label: &str| {
            format!(
                r#"<div class="{}"><b>{count}</b>{label}</div>"#,
                if count == 0 { "reported" } else { class }
            )
        };
        let not_run = Test::all().count() - self.tests.len();
        format!(
            "<h1>Verification report</h1>\n<p class=\"faint\">Crowdsmith {}{} · {} of {} tests · {}</p>\n\
             <div class=\"tiles\">{}{}{}{}</div>\n",
            self.version,
            if self.is_altered { ", <b>with an altered model</b>" } else { "" },
            self.tests.len(),
            Test::all().count(),
            if self.seeds == 1 { "seed 1".to_owned() } else { format!("seeds 1 to {}", self.seeds) },
            tile("pass", self.count(Verdict::Pass), "passed"),
            tile("fail", self.count(Verdict::Fail), "failed"),
            tile("reported", self.count(Verdict::Reported), "only reported"),
            tile("reported", not_run, "not run"),
        )
    }

    fn overview(&self) -> String {
        let row = |outcome: &Outcome| {
            let (quantity, measured) = outcome
                .telling_check()
                .map(|check| (escaped(&check.quantity), check.measured()))
                .unwrap_or_default();
            format!(
                "<tr><td><code>{id}</code></td><td><a href=\"#{id}\">{}</a></td><td class=\"faint\">{quantity}</td>\
                 <td class=\"number\">{measured}</td><td>{}</td></tr>\n",
                escaped(outcome.test.title),
                badge(outcome.verdict),
                id = outcome.test.id,
            )
        };
        let group = |group: &[Outcome]| {
            let rows: String = group.iter().map(row).collect();
            format!("<tr><th colspan=\"5\">{}</th></tr>\n{rows}", group[0].test.group.title())
        };
        table(&self.groups().map(group).collect::<String>())
    }
}

impl Outcome {
    /// The first check that decides the verdict.
    pub fn telling_check(&self) -> Option<&Check> {
        self.checks.iter().find(|check| check.verdict == self.verdict)
    }
}

fn section(outcome: &Outcome) -> String {
    let Test { id, title, asks, setup, .. } = outcome.test;
    let results = match &outcome.error {
        Some(error) => format!("<p class=\"notice\">It could not be run: {}.</p>\n", escaped(error)),
        None => table(&format!(
            "<tr><th>Quantity</th><th class=\"number\">Demanded</th><th class=\"number\">Measured</th>\
             <th class=\"number\">Range</th><th>Result</th></tr>\n{}",
            outcome.checks.iter().map(check_row).collect::<String>()
        )),
    };
    format!(
        "<section id=\"{id}\">\n<h3>{} <code>{id}</code>{}</h3>\n{}{results}<div class=\"figures\">{}</div>\n</section>\n",
        escaped(title),
        badge(outcome.verdict),
        definitions(&[("Asked", asks), ("Set-up", setup)]),
        outcome.figures,
    )
}

fn check_row(check: &Check) -> String {
    format!(
        "<tr><td>{}</td><td class=\"number\">{}{}{}</td><td class=\"number\"><b>{}</b></td>\
         <td class=\"number faint\">{}</td><td>{}</td></tr>\n",
        escaped(&check.quantity),
        check.demanded(),
        if check.in_every_run && check.demand != Some(Demand::AtMost(0.0)) { ", always" } else { "" },
        if check.has_own_limits { " †" } else { "" },
        check.measured(),
        check.range(),
        if check.verdict == Verdict::Reported { String::new() } else { badge(check.verdict) },
    )
}

fn table(rows: &str) -> String {
    format!("<div class=\"scrolls\"><table>\n{rows}</table></div>\n")
}

fn definitions(entries: &[(&str, &str)]) -> String {
    let entry = |(term, text): &(&str, &str)| format!("<dt>{}</dt><dd>{}</dd>", escaped(term), prose(text));
    format!("<dl>{}</dl>\n", entries.iter().map(entry).collect::<String>())
}

fn badge(verdict: Verdict) -> String {
    format!(r#"<span class="badge {word}">{word}</span>"#, word = verdict.word())
}
