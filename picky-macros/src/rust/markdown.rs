//! Doc comments from `.picky` files, where code is not Rust unless it says so.

/// How far past its margin a line must start to be code.
const CODE_INDENT: usize = 4;

/// Labels each unlabelled fence as `text`, and fences each indented block, as rustdoc would run both.
pub fn without_doctests(doc: &str) -> String {
    let lines: Vec<String> = doc.lines().map(|line| line.replace('\t', "    ")).collect();
    blocks(&lines, 0).join("\n")
}

fn blocks(mut rest: &[String], depth: usize) -> Vec<String> {
    let (mut out, mut is_paragraph) = (Vec::new(), false);
    while let [line, after @ ..] = rest {
        let (text, was_paragraph) = (line.trim_start_matches(' '), std::mem::take(&mut is_paragraph));
        let is_indented = !text.is_empty() && indent(line) >= CODE_INDENT;
        let taken = if is_indented && !was_paragraph {
            let length = rest.iter().take_while(|line| indent(line) >= CODE_INDENT).count();
            let code = rest[..length].iter().map(|line| line.get(CODE_INDENT..).unwrap_or("").to_owned());
            let code: Vec<String> = code.collect();
            let longest = code.iter().map(|line| fence(line).map_or(0, str::len)).max().unwrap_or(0);
            let fence = "`".repeat(3.max(longest + 1));
            out.extend([format!("{fence}text")].into_iter().chain(code).chain([fence]));
            length
        } else if let Some(opener) = fence(line) {
            let closes =
                |line: &String| fence(line).is_some_and(|it| it.starts_with(opener) && it == line.trim());
            let length = after.iter().take_while(|line| !closes(line)).count();
            out.push(if line.trim() == opener { format!("{}text", line.trim_end()) } else { line.clone() });
            out.extend(after[..length].iter().cloned().chain([opener.to_owned()]));
            rest.len().min(length + 2)
        } else if let Some((marker, margin, inner)) = container(rest).filter(|_| !is_indented && depth < 32) {
            let prefixes = [marker].into_iter().chain(std::iter::repeat(margin));
            out.extend(prefixes.zip(blocks(&inner, depth + 1)).map(|(prefix, line)| prefix + &line));
            inner.len()
        } else {
            is_paragraph =
                !text.is_empty() && !text.starts_with('#') && !text.chars().all(|it| "=-".contains(it));
            out.push(line.clone());
            1
        };
        rest = &rest[taken..];
    }
    out
}

/// A blank line goes on with any block.
fn indent(line: &str) -> usize {
    line.find(|letter| letter != ' ').unwrap_or(usize::MAX)
}

/// The backticks or tildes that start a line, if they make a fence.
fn fence(line: &str) -> Option<&str> {
    let text = line.trim_start_matches(' ');
    let mark = text.chars().next().filter(|mark| "`~".contains(*mark))?;
    let (fence, label) = text.split_at(text.len() - text.trim_start_matches(mark).len());
    (fence.len() >= 3 && indent(line) < CODE_INDENT && !label.contains('`')).then_some(fence)
}

/// The quotation or list item that starts here: what stands before its first line and its others, and those lines.
fn container(lines: &[String]) -> Option<(String, String, Vec<String>)> {
    let unquoted = |line: &String| {
        let inner = line.trim_start_matches(' ').strip_prefix('>')?;
        Some(inner.strip_prefix(' ').unwrap_or(inner).to_owned())
    };
    let (first, text) = (&lines[0], lines[0].trim_start_matches(' '));
    if text.starts_with('>') {
        return Some(("> ".to_owned(), "> ".to_owned(), lines.iter().map_while(unquoted).collect()));
    }
    let unnumbered = text.trim_start_matches(|letter: char| letter.is_ascii_digit());
    let marks: &[char] = if unnumbered == text { &['-', '*', '+'] } else { &['.', ')'] };
    let margin = first.len() - unnumbered.strip_prefix(marks)?.strip_prefix(' ')?.len();
    let item = [first].into_iter().chain(lines[1..].iter().take_while(|line| indent(line) >= margin));
    let inner = item.map(|line| line.get(margin..).unwrap_or("").to_owned()).collect();
    Some((first[..margin].to_owned(), " ".repeat(margin), inner))
}

#[test]
fn only_code_that_says_so_is_rust() {
    for (doc, expected) in [
        ("```\n{f 1}\n```\n~~~\na", "```text\n{f 1}\n```\n~~~text\na\n~~~"),
        ("````\n```\n````", "````text\n```\n````"),
        ("```rust\nf();\n```", "```rust\nf();\n```"),
        ("a\n\n    {f 1}\nb", "a\n\n```text\n{f 1}\n```\nb"),
        ("a\n    b ```c```", "a\n    b ```c```"),
        ("> ```\n> a\n> ```", "> ```text\n> a\n> ```"),
        ("1. a\n   ```\n   b\n   ```", "1. a\n   ```text\n   b\n   ```"),
        ("- a\n\n    b", "- a\n  \n    b"),
    ] {
        assert_eq!(without_doctests(doc), expected);
    }
}
