package comove

import (
	"math"

	"downside/models/dist"
	"downside/models/internal/lanes"
	"downside/models/internal/random"
)

// innovations draws from a law.
type innovations struct {
	law   Law
	skews []skew
	// margins are the factors of a product.
	margins []dist.SkewT
}

func newInnovations(law Law) innovations {
	in := innovations{law: law}
	for i, xi := range law.Xi {
		if law.Family == SkewProduct {
			margin, _ := dist.NewSkewT(law.Nu[i], xi) // the bounds keep ν above 2 and ξ above 0
			in.margins = append(in.margins, margin)
		} else {
			in.skews = append(in.skews, newSkew(law.Nu[0], xi))
		}
	}
	return in
}

// draw fills z. A skew-Student law needs as much room again in spare.
func (in innovations) draw(z, spare []vec, stream *random.Stream) {
	if in.law.Family == SkewProduct {
		for i, margin := range in.margins {
			margin.Draw(z[i][:], stream)
		}
		return
	}
	stream.Normals(lanes.Flat(z))
	if in.law.Family == Normal {
		return
	}
	var mix vec
	stream.Gammas(mix[:], in.law.Nu[0]/2)
	lanes.Div(&mix, lanes.All(in.law.Nu[0]/2-1), &mix)
	lanes.Sqrt(&mix, &mix)
	lanes.Scale(z, &mix, z)
	stream.Uniforms(lanes.Flat(spare[:len(in.skews)]))
	for i := range in.skews {
		in.skews[i].bend(&z[i], &spare[i])
	}
}

// bend sends each draw above the mode with odds ξ², and stretches it (Bauwens and Laurent 2005, eq. 5 and 6).
func (k *skew) bend(x, uniform *vec) {
	xi := k.sides[1]
	above, rates := xi*xi/(1+xi*xi), [2]float64{xi / k.value.stretch, -1 / (xi * k.value.stretch)}
	mode := -k.value.shift / k.value.stretch
	for l := range x {
		x[l] = mode + math.Abs(x[l])*rates[math.Float64bits(above-uniform[l])>>63]
	}
}
