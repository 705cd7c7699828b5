package slides

import "downside/charts"

// Points are set as large as they fit, between these sizes.
const smallestPoint, largestPoint = 17, 22

const pointIndent = 22

func pointFace(size float64) face { return face{size: size, colour: charts.Ink} }

func pointsHeight(points []string, width float64, f face) (height float64) {
	for _, point := range points {
		height += 0.6*f.size + f.height(len(f.wrap(point, width-pointIndent)))
	}
	return height
}

// pointsThatFit counts the leading points to put on a slide: all if it has room, and otherwise an even share,
// so that the next is not left with a single line. It is at least one, if there is any.
func pointsThatFit(s Slide, points []string) int {
	body, n := s.frame().body, min(1, len(points))
	for n < len(points) && pointsHeight(points[:n+1], body.width(), pointFace(smallestPoint)) <= body.height() {
		n++
	}
	if n == len(points) {
		return n
	}
	pages := (len(points) + n - 1) / n
	return (len(points) + pages - 1) / pages
}

func largestPoints(points []string, area box) face {
	f := pointFace(largestPoint)
	for f.size > smallestPoint && pointsHeight(points, area.width(), f) > area.height() {
		f.size--
	}
	return f
}

func drawPoints(page sheet, area box, points []string, f face) {
	top := area.top
	for _, point := range points {
		top += 0.6 * f.size
		room := int((area.bottom - top + 0.01) / f.height(1))
		if room < 1 {
			return
		}
		middle, half := top+f.height(1)/2, f.size/7
		page.fill(box{area.left + 2, middle - half, area.left + 2 + 2*half, middle + half}, charts.Blue)
		top = page.write(f.clip(point, area.width()-pointIndent, room), area.left+pointIndent, top, f)
	}
}
