package charts

import (
	"image/color"
	"math"
	"testing"
)

type transform [3][3]float64

func (m transform) of(v [3]float64) (out [3]float64) {
	for i, row := range m {
		out[i] = min(1, max(0, row[0]*v[0]+row[1]*v[1]+row[2]*v[2]))
	}
	return out
}

// seen is a colour in CIELAB, through a transform of linear RGB.
func seen(c color.NRGBA, eye transform) [3]float64 {
	var linear [3]float64
	for i, channel := range []uint8{c.R, c.G, c.B} {
		linear[i] = math.Pow((float64(channel)/0xff+0.055)/1.055, 2.4)
	}
	xyz := transform{{0.4339, 0.3762, 0.1899}, {0.2126, 0.7152, 0.0722}, {0.0177, 0.1095, 0.8728}}.of(eye.of(linear))
	x, y, z := math.Cbrt(xyz[0]), math.Cbrt(xyz[1]), math.Cbrt(xyz[2])
	return [3]float64{116*y - 16, 500 * (x - y), 200 * (y - z)}
}

// The transforms are those of Machado, Oliveira and Fernandes (2009). Okabe and Ito's own closest pair is 16 apart.
func TestHuesStayApartForTheColourBlind(t *testing.T) {
	for name, eye := range map[string]transform{
		"protanopia":   {{0.152286, 1.052583, -0.204868}, {0.114503, 0.786281, 0.099216}, {-0.003882, -0.048116, 1.051998}},
		"deuteranopia": {{0.367322, 0.860646, -0.227968}, {0.280085, 0.672501, 0.047413}, {-0.011820, 0.042940, 0.968881}},
		"tritanopia":   {{1.255528, -0.076749, -0.178779}, {-0.078411, 0.930809, 0.147602}, {0.004733, 0.691367, 0.303900}},
	} {
		for _, dark := range []bool{false, true} {
			for one := Blue; one <= Olive; one++ {
				for other := Blue; other < one; other++ {
					a, b := seen(one.RGB(dark), eye), seen(other.RGB(dark), eye)
					if apart := math.Hypot(a[0]-b[0], math.Hypot(a[1]-b[1], a[2]-b[2])); apart < 12 {
						t.Errorf("with %s (dark: %v) the hues %d and %d are only %.1f apart", name, dark, one, other, apart)
					}
				}
			}
		}
	}
}
