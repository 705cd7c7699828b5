package project

import (
	"bufio"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

// These tests run the test program again as a child, which takes its folder from this variable, and kill it.
const childFolder = "DOWNSIDE_TEST_CHILD"

// child starts the current test in another process, and waits until it prints a line.
func child(t *testing.T, dir string) (kill func()) {
	t.Helper()
	command := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	command.Env = append(os.Environ(), childFolder+"="+dir)
	_, err := command.StdinPipe()
	must(t, err)
	out, err := command.StdoutPipe()
	must(t, err)
	must(t, command.Start())
	kill = func() {
		_ = command.Process.Kill()
		_ = command.Wait()
	}
	t.Cleanup(kill)
	if line, _ := bufio.NewReader(out).ReadString('\n'); line != "ready\n" {
		t.Fatalf("the child said %q", line)
	}
	return kill
}

func waitToBeKilled() { _, _ = io.Copy(io.Discard, os.Stdin) }

func TestKillingASaveLeavesTheOldProjectWhole(t *testing.T) {
	if dir := os.Getenv(childFolder); dir != "" {
		// 800 MB that do not compress: the save takes seconds, and the parent strikes in its first megabyte.
		noise := make([]float64, 1<<16)
		for i := range noise {
			noise[i] = rand.Float64()
		}
		var large Project
		for range 1600 {
			large.Source.Panel.Values = append(large.Source.Panel.Values, noise)
		}
		fmt.Println("ready")
		must(t, Save(filepath.Join(dir, "work.downside"), large))
		waitToBeKilled()
		return
	}
	dir := t.TempDir()
	path := filepath.Join(dir, "work.downside")
	must(t, Save(path, filled()))
	kill := child(t, dir)
	for deadline := time.Now().Add(time.Minute); largestFile(dir) < 200_000; time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("the child never began to write")
		}
	}
	kill()
	got, err := Load(path)
	must(t, err)
	if !cmp.Equal(filled(), got, bitForBit) {
		t.Error("the old project has changed")
	}
	must(t, Save(path, Project{}))
}

func largestFile(dir string) (size int64) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if info, err := os.Stat(filepath.Join(dir, entry.Name())); err == nil {
			size = max(size, info.Size())
		}
	}
	return size
}

func TestWorkIsOfferedBackOnlyOnceItsProgramHasDied(t *testing.T) {
	if dir := os.Getenv(childFolder); dir != "" {
		recovery, err := NewRecovery(dir)
		must(t, err)
		must(t, recovery.Keep(filled(), "briefing.downside"))
		fmt.Println("ready")
		waitToBeKilled()
		must(t, recovery.Close())
		return
	}
	dir := t.TempDir()
	kill := child(t, dir)
	if orphans := Abandoned(dir); len(orphans) != 0 {
		t.Fatalf("a running program's copy was offered: %v", orphans)
	}
	kill()
	orphans := Abandoned(dir)
	if len(orphans) != 1 {
		t.Fatalf("got %d copies after the crash", len(orphans))
	}
	got, original, err := orphans[0].Load()
	if err != nil || original != "briefing.downside" || !cmp.Equal(filled(), got, bitForBit) {
		t.Errorf("the copy of %q differs: %v", original, err)
	}
	must(t, orphans[0].Discard())
	if left := Abandoned(dir); len(left) != 0 {
		t.Errorf("still offered: %v", left)
	}
}

func TestAnOrderlyEndLeavesNothingBehind(t *testing.T) {
	dir := t.TempDir()
	recovery, err := NewRecovery(dir)
	must(t, err)
	must(t, recovery.Keep(filled(), ""))
	must(t, recovery.Discard())
	if size := largestFile(recovery.dir); size != 0 {
		t.Errorf("a copy of %d bytes outlived Discard", size)
	}
	must(t, recovery.Keep(filled(), ""))
	must(t, recovery.Close())
	must(t, recovery.Keep(filled(), ""))
	if left, _ := os.ReadDir(dir); len(left) != 0 {
		t.Errorf("left behind: %v", left)
	}
}
