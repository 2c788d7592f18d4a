//! The library names options, and the command line spells them as its flags.

use std::sync::OnceLock;

use serde_json::Value;

static FLAGS: OnceLock<Vec<String>> = OnceLock::new();

/// Notes every flag that the commands have.
pub(super) fn learn(program: &clap::Command) {
    let arguments =
        program.get_subcommands().chain([program]).flat_map(clap::Command::get_arguments);
    FLAGS.get_or_init(|| arguments.filter_map(clap::Arg::get_long).map(Into::into).collect());
}

/// `text` with `` `default_delay=1` `` as `--default-delay 1`, and so on for every flag.
pub(super) fn as_flags(text: &str) -> String {
    respell(text, FLAGS.get().map_or(&[], Vec::as_slice))
}

/// The same for the sentences in a result's JSON.
pub(super) fn json_as_flags(result: &mut Value) {
    let spell = |words: &mut Value| *words = as_flags(words.as_str().unwrap_or_default()).into();
    result.get_mut("warnings").and_then(Value::as_array_mut).into_iter().flatten().for_each(spell);
    let left_out = result.get_mut("left_out").and_then(Value::as_array_mut).into_iter().flatten();
    left_out.filter_map(|entry| entry.get_mut("reason")).for_each(spell);
}

/// The way back, for the parser's messages: `'--time-limit <SECONDS>'` as `` `time_limit` ``.
pub(super) fn as_options(text: &str) -> String {
    let mut pieces = text.split("'--");
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |spelt, piece| {
        let (flag, rest) = piece.split_once('\'').unwrap_or((piece, ""));
        let name = flag.split([' ', '=']).next().unwrap_or(flag);
        format!("{spelt}`{}`{rest}", name.replace('-', "_"))
    })
}

fn respell(text: &str, flags: &[String]) -> String {
    let mut spelt = String::new();
    let mut rest = text;
    while let Some((before, (inside, after))) =
        rest.split_once('`').and_then(|(before, on)| Some((before, on.split_once('`')?)))
    {
        spelt += before;
        let (name, value) = inside.split_once('=').map_or((inside, None), |(a, b)| (a, Some(b)));
        let flag = name.replace('_', "-");
        // A file's field may have a flag's name. The library says `random` only of the field.
        let is_field = before.ends_with("field ") || inside == "random";
        if flags.contains(&flag) && !is_field {
            spelt.extend(["--", &flag].into_iter().chain(value.into_iter().flat_map(|v| [" ", v])));
            rest = after;
        } else {
            // The closing mark may open an option, if this one stood alone in a user's name.
            spelt.extend(["`", inside]);
            rest = &rest[before.len() + 1 + inside.len()..];
        }
    }
    spelt + rest
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_options_become_flags() {
        let flags = ["default-delay".into(), "count".into()];
        let spelt = super::respell("`analyze` \"a`b\": `default_delay` or `count=mill=2`.", &flags);
        assert_eq!(super::respell("the field `count`", &flags), "the field `count`");
        assert_eq!(spelt, "`analyze` \"a`b\": --default-delay or --count mill=2.");
    }
}
