package analysis

import (
	"fmt"
	"regexp"

	"downside/models/garch"
)

// meanOption is the "mean" key, for every kind that has one.
func meanOption() Option {
	return Option{
		Key: "mean", Label: "Mean", Default: "constant",
		Help: "What sets the expected value. Growth has momentum, which ar(1) follows. Any ar(p) up to 12 or arma(p,q) up to (12,4) may be written.",
		Choices: []Choice{
			{"constant", "Constant"},
			{"zero", "Zero"},
			{"ar(1)", "AR(1)"},
			{"ar(2)", "AR(2)"},
			{"ar(3)", "AR(3)"},
			{"ar(4)", "AR(4)"},
			{"arma(1,1)", "ARMA(1,1)"},
			{"var(1)", "VAR(1) across series"},
			{"auto", "ARMA orders by AIC"},
		},
		accept: func(word string) (string, bool) {
			switch orders, ok := parseOrders(word); {
			case !ok:
				return "", false
			case orders.MA > 0:
				return fmt.Sprintf("arma(%d,%d)", orders.AR, orders.MA), true
			case orders.AR > 0:
				return fmt.Sprintf("ar(%d)", orders.AR), true
			default:
				return "constant", true
			}
		},
	}
}

var ordersPattern = regexp.MustCompile(`^(?:ar\(?(\d+)\)?|ma\(?(\d+)\)?|arma\((\d+),(\d+)\))$`)

func parseOrders(word string) (orders garch.Orders, ok bool) {
	parts := ordersPattern.FindStringSubmatch(word)
	if parts == nil {
		return orders, false
	}
	orders.AR, orders.MA = text(parts[1]+parts[3]).integer(), text(parts[2]+parts[4]).integer()
	return orders, orders.AR <= 12 && orders.MA <= 4
}

// meanChoice reads a checked value of the "mean" key.
func meanChoice(v Value) garch.Mean {
	orders, _ := parseOrders(v.Text)
	orders.Zero = v.Text == "zero"
	return garch.Mean{Spec: orders, Auto: v.Text == "auto", Vector: v.Text == "var(1)"}
}

// meanWords puts a value of the "mean" key in words.
func meanWords(v Value) string {
	switch m := meanChoice(v); {
	case m.Auto:
		return "ARMA mean chosen by AIC"
	case m.Vector:
		return "VAR(1) mean"
	case m.AR+m.MA > 0:
		return m.String() + " mean"
	default:
		return m.String()
	}
}
