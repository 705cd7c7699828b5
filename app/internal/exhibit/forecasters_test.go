package exhibit

import (
	"strings"
	"testing"

	"downside/charts"
	"downside/internal/testkit"
	"downside/models/panel"
)

func TestDefaultModelsExplainThemselves(t *testing.T) {
	data := growthData(3, 150)
	data.Drivers = []panel.Driver{{Name: "Lead", Values: [][]float64{append(data.Panel.Values[0][1:150:150], 0)}}}
	r := resultOf(t, specOf(t, "[backtest]\nenabled = false"), data)
	adaptive, regression := Selection{Model: 2}, Selection{Model: 3}
	says(t, wording(t, "weights", r, Default(r)), "50% Pooled AR(1) GARCH and 50% Adaptive panel for 1 quarter ahead", "75% Historical and 25% Adaptive panel")
	says(t, wording(t, "panel-coefficients", r, adaptive), "Term | h = 1 | h = 2 | h = 3 | h = 4", "Panel stress")
	// The driver is the first series' next value, so every quantile moves with it one for one.
	says(t, wording(t, "coefficients", r, regression), "A rise of 1 in Lead moves S1’s 5% quantile 1 quarter ahead by +1.0")
	regression.Series = 1
	says(t, wording(t, "density-ridge", r, regression), "S2’s 5% quantile is")

	chart, _ := focusOn(r, regression).contributions().Chart.(charts.Stacked)
	for h, outlook := range r.Models[regression.Model].Outlook {
		sum := 0.0
		for _, part := range chart.Parts {
			sum += part.Values[h]
		}
		testkit.Near(t, "sum of the contributions", sum, outlook.Thresholds[0].Value[1], 1e-12)
	}
}

func TestAShortPositionsCurvesLieInTheUpperTail(t *testing.T) {
	r := resultOf(t, specOf(t, `
[risk]
measures = ["portfolio"]
[backtest]
enabled = false
[[model]]
kind = "caviar"
[[model]]
kind = "two-factor"
[[model]]
kind = "scaling"
`), growthData(3, 400))
	for model, kind := range []string{"caviar", "trend", "scaling"} {
		long, short := focusOn(r, Selection{Model: model}).thresholdCurve(kind), focusOn(r, Selection{Model: model, Measure: 1}).thresholdCurve(kind)
		if low, high := percentile(ascending(long.Y), 0.5), percentile(ascending(short.Y), 0.5); !(low < 0 && high > 1) {
			t.Errorf("%s: the long position's curve lies about %g, and the short one's about %g", kind, low, high)
		}
	}
	f := focusOn(r, Selection{Measure: 1})
	text := wording(t, "quantile-intervals", r, f.Selection)
	says(t, text, "historical 5% short VaR is "+f.numeral().amount(percentile(ascending(f.history()), 0.95)), "Binomial", "Bootstrap", "Student-t")
	if strings.Contains(text, "too few") {
		t.Error(text)
	}
}
