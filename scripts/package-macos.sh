#!/bin/sh
# sh scripts/package-macos.sh VERSION: on a Mac, wraps the programs in bin/ as dist/Downside.app.
set -eu
if [ "$(uname -s)" != Darwin ]; then
	echo "The macOS application needs Apple's tools, so it can be built on a Mac only." >&2
	exit 1
fi
app=dist/Downside.app
rm -rf $app
mkdir -p $app/Contents/MacOS $app/Contents/Resources
cp bin/downside bin/downside-cli $app/Contents/MacOS
sh scripts/notices.sh >$app/Contents/Resources/licences.txt
sips -s format icns assets/icon.png --out $app/Contents/Resources/icon.icns >/dev/null
cat >$app/Contents/Info.plist <<END
<?xml version="1.0" encoding="UTF-8"?>
<plist version="1.0"><dict>
  <key>CFBundleName</key><string>Downside</string>
  <key>CFBundleIdentifier</key><string>org.downside.Downside</string>
  <key>CFBundleExecutable</key><string>downside</string>
  <key>CFBundleIconFile</key><string>icon.icns</string>
  <key>CFBundlePackageType</key><string>APPL</string>
  <key>CFBundleShortVersionString</key><string>${1%%[!0-9.]*}</string>
  <key>NSHighResolutionCapable</key><true/>
</dict></plist>
END
codesign --force --deep --sign - $app
echo "Wrote $app. Drag it to Applications."
