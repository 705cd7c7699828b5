package xlsxtest

import (
	"archive/zip"
	"bytes"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"testing"
)

var (
	storedValue = regexp.MustCompile(`</f><v>[^<]*</v>`)
	drawing     = regexp.MustCompile(`<drawing [^>]*></drawing>`)
)

// Recalculated has LibreOffice work out every formula afresh, after applying edit, if given, to each part.
// The stored values are removed first, so that it cannot pass them through. The test is skipped without LibreOffice.
func (b *Book) Recalculated(t testing.TB, edit func(part string, content []byte) []byte) *Book {
	t.Helper()
	office, err := exec.LookPath("soffice")
	if err != nil {
		t.Skip("skipped: LibreOffice (soffice) is not installed")
	}
	var stripped bytes.Buffer
	archive := zip.NewWriter(&stripped)
	for name, content := range b.Files {
		if edit != nil {
			content = edit(name, content)
		}
		if name != b.Sheets[0].Part && path.Dir(name) == "xl/worksheets" {
			// Charts take most of LibreOffice's time, so it gets those of the first sheet only.
			content = drawing.ReplaceAll(content, nil)
		}
		part, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Store})
		if err == nil {
			_, err = part.Write(storedValue.ReplaceAll(content, []byte("</f>")))
		}
		must(t, err)
	}
	must(t, archive.Close())
	dir := t.TempDir()
	must(t, os.WriteFile(filepath.Join(dir, "book.xlsx"), stripped.Bytes(), 0o600))
	command := exec.CommandContext(t.Context(), office, "-env:UserInstallation=file://"+filepath.ToSlash(filepath.Join(dir, "profile")),
		"--headless", "--convert-to", "xlsx", "--outdir", "out", "book.xlsx")
	command.Dir = dir
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("LibreOffice: %v\n%s", err, output)
	}
	content, err := os.ReadFile(filepath.Join(dir, "out", "book.xlsx"))
	must(t, err)
	return Open(t, content)
}

// Python runs a script that uses openpyxl on a workbook, and returns what it prints. The test is skipped without it.
func Python(t testing.TB, script string, workbook []byte) []byte {
	t.Helper()
	// Debian's python3-openpyxl is for the system's Python, which need not be first on the path.
	const python = "/usr/bin/python3"
	if exec.CommandContext(t.Context(), python, "-c", "import openpyxl").Run() != nil {
		t.Skip("skipped: python3-openpyxl is not installed")
	}
	file := filepath.Join(t.TempDir(), "book.xlsx")
	must(t, os.WriteFile(file, workbook, 0o600))
	var complaints bytes.Buffer
	command := exec.CommandContext(t.Context(), python, "-W", "error::UserWarning", "-c", script, file)
	command.Stderr = &complaints
	output, err := command.Output()
	if err != nil {
		t.Fatalf("openpyxl: %v\n%s", err, &complaints)
	}
	return output
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
