package surface

import (
	"encoding/binary"
	"image/color"
	"math"
)

// brush blends one colour into premultiplied pixels, two channels to a multiplication.
type brush struct{ opaque, alpha uint32 }

func newBrush(c color.NRGBA) brush {
	return brush{uint32(c.R) | uint32(c.G)<<8 | uint32(c.B)<<16 | 0xff<<24, uint32(c.A)}
}

// weight is cover times opacity, from 0 to 256.
func (b brush) weight(cover uint32) uint32 { return (cover*b.alpha*258 + 1<<15) >> 16 }

func (b brush) dab(pixel []uint8, cover uint32) {
	const even = 0x00ff00ff
	weight := b.weight(cover)
	old := binary.LittleEndian.Uint32(pixel)
	redBlue := (b.opaque&even*weight + old&even*(256-weight)) >> 8 & even
	greenAlpha := (b.opaque>>8&even*weight + old>>8&even*(256-weight)) &^ even
	binary.LittleEndian.PutUint32(pixel, redBlue|greenAlpha)
}

// sweep blends a row through its coverage. Most of it is empty or full, and goes eight pixels at a time.
func (b brush) sweep(row, cover []uint8) {
	for ; len(cover) >= 8; row, cover = row[32:], cover[8:] {
		switch binary.LittleEndian.Uint64(cover) {
		case 0:
		case math.MaxUint64:
			b.flood((*[32]uint8)(row))
		default:
			for i, c := range cover[:8] {
				b.dab(row[4*i:], uint32(c))
			}
		}
	}
	for i, c := range cover {
		b.dab(row[4*i:], uint32(c))
	}
}

// flood is dab at full cover on eight pixels, two to a word.
func (b brush) flood(pixels *[32]uint8) {
	const even = 0x00ff00ff00ff00ff
	weight, pair := uint64(b.weight(0xff)), uint64(b.opaque)<<32|uint64(b.opaque)
	redBlue, greenAlpha := pair&even*weight, pair>>8&even*weight
	for i := 0; i < 32; i += 8 {
		old := binary.LittleEndian.Uint64(pixels[i:])
		binary.LittleEndian.PutUint64(pixels[i:], (redBlue+old&even*(256-weight))>>8&even|(greenAlpha+old>>8&even*(256-weight))&^even)
	}
}
