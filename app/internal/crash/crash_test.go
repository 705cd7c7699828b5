package crash

import (
	"errors"
	"io"
	"os"
	"strings"
	"testing"
)

func TestAPanicBecomesAnErrorAndALog(t *testing.T) {
	for _, variable := range []string{"XDG_CACHE_HOME", "HOME", "LocalAppData"} {
		t.Setenv(variable, t.TempDir())
	}
	err := Guard("1.2.3", func() error { panic("out of range\nanother goroutine's stack") })
	fault, ok := errors.AsType[*Error](err)
	if !ok || fault.Cause != "out of range" || !strings.Contains(err.Error(), fault.Log) {
		t.Fatalf("error = %v", err)
	}
	log, err := os.ReadFile(fault.Log)
	for _, want := range []string{"1.2.3", "another goroutine's stack", "crash_test.go"} {
		if !strings.Contains(string(log), want) {
			t.Errorf("the log (%v) lacks %q:\n%s", err, want, log)
		}
	}
}

func TestAnOrdinaryErrorPassesThrough(t *testing.T) {
	if err := Guard("", func() error { return io.EOF }); !errors.Is(err, io.EOF) {
		t.Errorf("error = %v", err)
	}
}
