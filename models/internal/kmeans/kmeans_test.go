package kmeans

import (
	"slices"
	"testing"

	"downside/models/internal/random"
)

func TestFindsPlantedGroups(t *testing.T) {
	stream, want := random.New(1), []int{0, 1, 0, 2, 2, 1, 0, 3, 3, 1, 2, 0}
	centres, points := make([]float64, 4*60), make([][]float64, len(want))
	stream.Normals(centres)
	for i, group := range want {
		for _, centre := range centres[group*60:][:60] {
			points[i] = append(points[i], centre+0.7*stream.Normal())
		}
	}
	if got := Group(points, 4, stream); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestEqualPointsShareACluster(t *testing.T) {
	if got := Group([][]float64{{1, 2}, {5, 5}, {1, 2}}, 3, random.New(1)); !slices.Equal(got, []int{0, 1, 0}) {
		t.Errorf("got %v", got)
	}
}
