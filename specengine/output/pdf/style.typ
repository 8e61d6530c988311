// The look of a report. `gost` asks for the layout of GOST 2.105: a title sheet, indented paragraphs, ruled tables.
// page_setup.py gives that and the other settings.
#let indent = if gost { 12.5mm } else { 0mm }
// Word's «1.5 lines» of Times New Roman are 1.725 em apart.
#let leading = if dstu { 1.725em - 0.66em } else { 0.62em }
#let tones = (plain: black, good: rgb("#17683a"), bad: rgb("#b3261e"), doubt: rgb("#8a5a00"))

#set page(
  paper: "a4",
  margin: margins,
  header: context if dstu and here().page() > 1 { align(right, str(here().page())) },
  footer: context if not dstu and (not has_title_sheet or here().page() > 1) {
    align(center, text(10pt, str(here().page())))
  },
)
#set text(font: "Libertinus Serif", size: type_size, lang: language, hyphenate: false, top-edge: 0.66em)
#set par(leading: leading, spacing: leading + 0.23em, linebreaks: "simple", justify: dstu)
#set list(marker: [–], indent: indent, spacing: leading)
#set enum(numbering: if gost { "1)" } else { "1." }, indent: indent, spacing: leading)
#show math.equation: set text(font: (
  (name: "Libertinus Serif", covers: regex("[0-9\p{Cyrillic}a-zA-Z.,%·⁻¹№«»]")), "New Computer Modern Math",
))
#show math.equation.where(block: true): set block(spacing: 0pt)
#show heading: it => block(sticky: true, above: leading + 0.98em, below: leading + 0.38em, width: 100%, it.body)
#show heading: set text(type_size)
#show heading: set par(justify: false)
#show grid: set par(justify: false)
#show heading.where(level: 4).or(heading.where(level: 5)): set text(style: "italic")
#show heading.where(level: 1): set text(14pt)
#show heading.where(level: 2): set text(calc.max(12.5pt, type_size))

#let code(body) = text(font: "DejaVu Sans Mono", size: 0.78em, fill: luma(70), body)
#let stress(tone, body) = text(weight: "bold", fill: tones.at(tone), body)
#let plain(body) = par(first-line-indent: (amount: indent, all: true), body)
#let lead(body) = block(sticky: true, width: 100%, plain(body))
#let note(body) = {
  set par(leading: 0.5em, justify: false) if dstu
  par(text(note_size, body))
}
#let step(head, rest) = block(above: leading + 0.78em, width: 100%, {
  if head != none { block(width: 100%, below: leading + 0.38em, breakable: false, head) }
  rest
})
#let section(level, body) = {
  // Padding takes a heading's own spacing away. Among an author's paragraphs it needs that back.
  show heading: it => if dstu and level == 1 { align(center, upper(it)) } else if has_roomy_headings {
    block(sticky: true, above: leading + 0.98em, below: leading + 0.38em, inset: (left: indent), it)
  } else { pad(left: indent, it) }
  heading(level: level, body)
}
#let unnumbered(body) = {
  show heading: it => if dstu { upper(it) } else { it }
  align(if gost { center } else { left }, heading(body))
}
#let appendix(title, lines) = {
  pagebreak(weak: true)
  show heading: it => block(sticky: true, below: 1em, width: 100%, {
    lines.enumerate().map(((at, line)) => if dstu and at == 0 { upper(line) } else { line }).join(linebreak())
  })
  align(if gost { center } else { left }, heading(title))
}

// For a line that may be too wide even after breaking, such as one with a very long name.
#let fitted(body) = layout(room => {
  let width = measure(body).width
  if width <= room.width { body } else { scale(room.width / width * 100%, reflow: true, box(width: width, body)) }
})

#let formula(label, number, leads_on, ..lines) = block(above: leading + 0.38em, below: leading + 0.38em, sticky: leads_on, grid(
  columns: if label != "" { (22mm, 1fr, 0mm) } else if number != "" { (number_width, 1fr, number_width) } else { (0mm, 1fr, 0mm) },
  align: (left + horizon, center + horizon, right + horizon),
  text(10pt, label), stack(spacing: 0.8em, ..lines.pos()), number,
))

#let legend(word, names_width, is_short, ..entries) = block(breakable: not is_short, grid(
  columns: (auto, names_width, auto, 1fr), column-gutter: 0.4em, row-gutter: leading,
  ..entries.pos().enumerate().map(((at, (name, meaning))) => (if at == 0 { word }, name, [—], meaning)).flatten(),
))

// The caption is a row of the header, so that it can say «continued» on later pages.
#let data(anchor, is_short, caption, continued, widths, numeric, size, fold, remark, header, ..cells) = {
  let title = context if here().page() == locate(anchor).page() { caption } else { continued }
  let colour = luma(if gost { 0 } else { 110 })
  set par(leading: 0.5em, justify: false)
  let body = text(size, table(
    columns: widths,
    stroke: colour + 0.5pt,
    inset: (x: 1.6mm, y: 1.5mm),
    align: (column, row) => if row == 1 { center + horizon } else if numeric.at(column) { right } else { left },
    table.header(
      table.cell(
        colspan: widths.len(), stroke: none, align: left, inset: (x: 0pt, top: 0pt, bottom: 2.2mm),
        text(type_size, title),
      ),
      ..header.map(cell => table.cell(fill: luma(240), text(weight: "semibold", cell))),
    ),
    ..range(fold, widths.len(), step: fold).map(x => table.vline(x: x, start: 1, stroke: colour + 1.4pt)),
    ..cells,
  ))
  block(above: leading + 0.38em, below: leading + 0.58em, breakable: not is_short, {
    block(below: 0.7em, body)
    if remark != "" { note(remark) }
  })
}
#let cell = table.cell.with(breakable: false)
#let across(count, body) = table.cell(colspan: count, align: left, fill: luma(249), text(weight: "semibold", body))

#let picture(drawing, caption) = block(breakable: false, above: 1.2em, below: 1.4em, width: 100%, align(center, {
  set par(justify: false)
  block(drawing)
  caption
}))

#let landscape(..pictures) = for it in pictures.pos() {
  page(flipped: true, margin: turned_margins, align(center, it))
}

#let listing(size, ..lines) = {
  set text(font: "DejaVu Sans Mono", size: size)
  set par(leading: 0.45em, justify: false)
  grid(columns: (8mm, 1fr), column-gutter: 3mm, row-gutter: 0.5em, align: (right, left), ..lines)
}

#let cover(kind, title, outcome, facts, signatures) = {
  set par(justify: false, leading: 0.62em)
  if gost { v(1fr) }
  align(center, {
    par(text(14pt, tracking: 0.06em, upper(kind)))
    par(text(20pt, weight: "bold", title))
    v(0.6em)
    par(text(13pt, outcome))
    for fact in facts { par(fact) }
  })
  v(if gost { 1fr } else { 1.5em })
  grid(columns: (auto, 70mm), column-gutter: 1em, row-gutter: 1.6em, align: bottom,
    ..signatures.map(role => (role, line(length: 100%, stroke: 0.5pt))).flatten())
  if gost {
    v(0.4fr)
    pagebreak()
  }
}

#let title_page(kind, title, outcome, facts, signatures, organisation, designation, imprint, title_size) = {
  set par(justify: false, leading: 0.62em)
  align(center, {
    par(organisation)
    v(3fr)
    par(text(14pt, tracking: 0.06em, upper(kind)))
    par(text(title_size, weight: "bold", title))
    par(text(14pt, designation))
    v(2em)
    for fact in (outcome, ..facts) { par(fact) }
  })
  v(1.5fr)
  grid(columns: (22%, 30%, 3%, 45%), row-gutter: 2em, align: bottom,
    ..signatures.map(((role, name)) => (role, line(length: 100%, stroke: 0.5pt), none, name)).flatten())
  v(2.5fr)
  align(center, imprint)
  pagebreak()
}

#let contents(title) = {
  // Room for the first sheet's taller title block.
  if frame != none { place(bottom, float: true, clearance: 0pt, block(height: frame.first_height - frame.later_height)) }
  block(above: 2em, below: 1em, width: 100%, align(if gost { center } else { left }, {
    [#metadata(none)<contents>]
    text(14pt, weight: "bold", if dstu { upper(title) } else { title })
  }))
  set par(justify: false)
  outline(title: none, indent: 1.2em)
  if gost { pagebreak() }
}
