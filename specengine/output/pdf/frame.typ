// The frame and title blocks of GOST 2.104. `frame` gives their sizes and cells.
#let title_block(cells, height) = place(bottom + left, dx: frame.left, dy: -frame.edge, block(height: height, {
  for (x, y, width, height, lines, size, is_centred, has_thin_top, number) in cells {
    let lines = if number == "page" { (str(here().page()),) } else if number == "pages" {
      (str(counter(page).final().first()),)
    } else { lines }
    place(top + left, dx: x, dy: y, {
      place(line(length: width, stroke: if has_thin_top { frame.thin } else { frame.thick }))
      place(line(length: height, angle: 90deg, stroke: frame.thick))
      set text(size, top-edge: 0.8em, bottom-edge: 0.8em - frame.pitch)
      let side = if is_centred { center } else { left }
      block(width: width, height: height, inset: (x: 0.6mm), align(side + horizon, stack(..lines)))
    })
  }
}))

#set page(footer: none, background: context {
  place(top + left, dx: frame.left, dy: frame.edge, rect(
    width: 210mm - frame.left - frame.edge, height: 297mm - 2 * frame.edge, stroke: frame.thick,
  ))
  let first = locate(<contents>).page()
  if here().page() == first { title_block(frame.first, frame.first_height) }
  if here().page() > first { title_block(frame.later, frame.later_height) }
})
