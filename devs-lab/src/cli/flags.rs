//! The flags, as `--help` lists them.

pub(super) struct Flag {
    pub name: &'static str,
    /// What stands for its value in the help, and tells how that is checked. Empty for a switch.
    pub value: &'static str,
    pub help: &'static str,
    pub repeats: bool,
    /// The flag without which it has no effect.
    pub needs: Option<&'static str>,
}

const fn flag(name: &'static str, value: &'static str, help: &'static str) -> Flag {
    Flag { name, value, help, repeats: false, needs: None }
}

impl Flag {
    const fn repeats(self) -> Self {
        Self { repeats: true, ..self }
    }

    const fn needs(self, other: &'static str) -> Self {
        Self { needs: Some(other), ..self }
    }

    pub fn all() -> Vec<&'static Self> {
        let mut all = Vec::new();
        SECTIONS.iter().for_each(|(_, flags)| all.extend(*flags));
        all
    }

    pub fn named(name: &str) -> Option<&'static Self> {
        Self::all().into_iter().find(|flag| flag.name == name)
    }

    pub fn usage(&self) -> String {
        match self.value {
            "" => format!("--{}", self.name),
            "SPEED" => format!("--{} [<SPEED>]", self.name),
            value => format!("--{} <{value}>", self.name),
        }
    }
}

/// Each heading, and its flags.
#[rustfmt::skip]
pub(super) static SECTIONS: [(&str, &[Flag]); 8] = [
    ("Run", &[
        flag("set", "NAME=VALUE", "Set a parameter; may be repeated").repeats(),
        flag("until", "TIME", "End the run at this time, such as 90, 1.5min or 2h; `inf` runs \
            until nothing is due"),
        flag("stop-when", "CONDITION", "End the run once a statistic has reached a value, such as \
            'served>=1000'"),
        flag("start", "TIME", "Start the run at this time [default: 0]"),
        flag("warm-up", "TIME", "Discard the statistics gathered before this time"),
        flag("seed", "N", "The seed of all random streams [default: 0]"),
        flag("classic", "", "Use Classic DEVS, in which one model acts at a time, instead of \
            Parallel DEVS"),
        flag("strict", "", "Test invariants and overlapping guards while running, as a debug \
            build always does"),
        flag("cascade-limit", "N", "The most timeouts at one instant before the run is stopped as \
            an endless loop"),
        flag("json", "", "Print the statistics as one JSON object, with times in seconds"),
        flag("help", "", "Print help"),
    ]),
    ("Input files", &[
        flag("params", "FILE", "Read parameters from a TOML or JSON file; --set overrides it"),
        flag("input", "[PORT=]FILE", "Feed the input ports from a table of `time, port, value`, or \
            one PORT from lines of `time value`; `-` is standard input; may be repeated").repeats(),
        flag("encoding", "NAME", "The encoding of these files, such as windows-1251 or shift_jis"),
        flag("start-date", "DATE", "The date whose midnight is time 0 for the dates in input \
            files, such as 2026-03-02").needs("input"),
        flag("date-order", "dmy|mdy", "Whether the day or the month comes first in a date such as \
            02/03/2026").needs("input"),
    ]),
    ("Traces", &[
        flag("trace", "FILE", "Write every event to a .csv, .jsonl, .vcd or .txt file, or with `-` \
            to the terminal; may be repeated").repeats(),
        flag("trace-only", "PATH", "Trace only this model and those inside it, such as `servers` \
            or `servers[3]`; may be repeated").needs("trace").repeats(),
        flag("trace-from", "TIME", "Trace only from this time on").needs("trace"),
        flag("trace-until", "TIME", "Trace only before this time").needs("trace"),
    ]),
    ("Diagrams and reports", &[
        flag("diagram", "FILE", "Draw the model and those inside it, as .svg, .dot or .mmd (may be \
            repeated)").repeats(),
        flag("diagram-only", "TYPE", "Draw only the model type with this name").needs("diagram"),
        flag("check", "", "List the ports that no coupling uses"),
        flag("report", "FILE.html", "Write a page about the run, with a timeline, plots and a \
            stepper"),
        flag("report-events", "N", "The most events on the report's timeline").needs("report"),
        flag("report-from", "TIME", "Start the report's timeline at this time").needs("report"),
        flag("report-only", "PATH", "Keep the report's timeline to this model and those inside it \
            (may be repeated)").needs("report").repeats(),
        flag("frames", "FILE", "Write pictures of a space of cells: one animation if FILE ends in \
            .png, and otherwise a folder of them"),
        flag("frames-of", "VARIABLE", "The variable that they show [default: the first that \
            changes]").needs("frames"),
    ]),
    ("Experiments", &[
        flag("replications", "N", "Makes N independent runs, and gives each statistic's mean with \
            its 95% interval"),
        flag("sweep", "NAME=VALUES", "Tries each value of a parameter: servers=1,2,4 or \
            servers=1..=8 or rate=0.1..=0.9:0.2. Several sweeps make a grid, of at most 1000000 \
            runs in all").repeats(),
        flag("precision", "NAME=WIDTH", "Replicates until a statistic's interval is this narrow on \
            each side: wait=5% or wait=2s. --replications is then the cap [default: 1000]; may be \
            repeated").repeats(),
        flag("compare", "NAME", "Gives the difference in a statistic between the points of a sweep, \
            with its interval; may be repeated").needs("sweep").repeats(),
        flag("follow", "PATH", "Plots a variable over time, averaged across the replications, such \
            as `line.length`; may be repeated").needs("report").repeats(),
        flag("results", "FILE", "Writes one CSV row for each run. After an interruption, the same \
            command resumes from it"),
        flag("threads", "N", "How many runs are made at once, or how many threads share the cells \
            of one; the results do not depend on it [default: one for each core]"),
        flag("first-replication", "N", "The number of the first replication. Alone, it repeats \
            that run of an experiment [default: 0]"),
    ]),
    ("Real time", &[
        flag("realtime", "SPEED", "Run against the clock, SPEED times as fast: read `port value` \
            lines, and print outputs as they happen"),
        flag("record", "FILE", "Write the inputs of a real-time run to a table that `--input` \
            replays; or, with --verify, the run that breaks something, for --replay"),
    ]),
    ("Checking every run", &[
        flag("verify", "", "Search every run for errors, broken invariants and deadlocks. Exits with \
            0 if all holds, 1 if something is broken, and 3 if that is not decided"),
        flag("offer", "PORT[=VALUES]", "Let these messages come at any tick, or never: \
            command=Manual,Auto or level=0..=3; may be repeated").needs("tick").repeats(),
        flag("tick", "TIME", "The time between the instants at which they can come").needs("offer"),
        flag("reach", "CONDITION", "Some run must reach this, such as 'door is Open and \
            motor.speed > 0'; may be repeated").repeats(),
        flag("respond", "RULE", "Every run must keep to this, such as 'button is Down -> lamp is On \
            within 2s'; may be repeated").repeats(),
        flag("forbid-ignored", "", "Count a message that no edge takes as a fault"),
        flag("allow-deadlock", "", "Let the models come to rest in any phase"),
        flag("leave-out", "NAME", "Take your word that nothing depends on a variable, such as \
            Sender.tries, or on `now` or `elapsed`; may be repeated").repeats(),
        flag("max-states", "N", "Give up after so many states [default: 20000000]"),
        flag("max-memory", "N", "Give up at about so many MiB [default: 4096]"),
        flag("max-time", "TIME", "Give up after searching so long [default: 5min]"),
        flag("replay", "FILE", "Run what --verify --record has saved, with the flags of that search"),
    ]),
    ("Snapshots", &[
        flag("save", "FILE", "Save the state in which the run ends, also after Ctrl-C"),
        flag("restore", "FILE", "Go on from a saved state, with its parameters and settings"),
    ]),
];
