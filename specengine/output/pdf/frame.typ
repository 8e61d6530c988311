// The frame and title blocks of GOST 2.104. `frame` gives their sizes and cells.
#let title_block(cells, height) = place(bottom + right, dx: -frame.edge, dy: -frame.edge, block(width: frame.block_width, height: height, {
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
  // A landscape sheet is bound along its top.
  let (x, y) = if page.flipped { (frame.edge, frame.left) } else { (frame.left, frame.edge) }
  place(top + left, dx: x, dy: y, rect(
    width: 100% - x - frame.edge, height: 100% - y - frame.edge, stroke: frame.thick,
  ))
  let first = locate(<contents>).page()
  if here().page() == first { title_block(frame.first, frame.first_height) }
  if here().page() > first { title_block(frame.later, frame.later_height) }
})
