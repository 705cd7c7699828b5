# shellcheck shell=bash
# A private desktop of 1280 by 720, and a hand to work it, for tour.sh. It needs $work, an empty folder.
work=${work:?}
started=()

fail() {
	import -window root "${TMPDIR:-/tmp}/downside-tour-failure.png" 2>/dev/null || true
	echo "The tour failed: $*. The screen is in ${TMPDIR:-/tmp}/downside-tour-failure.png" >&2
	exit 1
}

background() {
	"$@" >>"$work/log" 2>&1 &
	started+=($!)
}

# await WHAT COMMAND...: waits, for two minutes at most, until the command succeeds.
await() {
	local what=$1 deadline=$((SECONDS + 120))
	shift
	until "$@" >/dev/null 2>&1; do
		((SECONDS < deadline)) || fail "gave up waiting for $what"
		sleep 0.2
	done
}

start_desktop() {
	# With no number in TOUR_DISPLAY, Xvfb takes a free one.
	background Xvfb ${TOUR_DISPLAY:+"$TOUR_DISPLAY"} -displayfd 3 -screen 0 1280x720x24 -dpi 96 -nolisten tcp 3>"$work/display"
	await "the display" test -s "$work/display"
	DISPLAY=:$(cat "$work/display")
	export DISPLAY
	unset WAYLAND_DISPLAY
	cat >"$work/openbox.xml" <<-END
		<openbox_config xmlns="http://openbox.org/3.4/rc"><applications>
		  <application title="*Downside*"><decor>no</decor><maximized>yes</maximized></application>
		</applications></openbox_config>
	END
	background openbox --config-file "$work/openbox.xml"
	await "the window manager" xdotool get_num_desktops
}

stop_desktop() {
	kill "${started[@]}" 2>/dev/null || true
	wait
}

title() { xdotool getactivewindow getwindowname; }
titled() { [[ $(title) =~ $1 ]]; }
idle() { ! titled 'working'; }
ended() { ! kill -0 "$1"; }

# still succeeds if the screen stays the same for a moment, but for a blinking caret.
still() {
	import -window root "$work/before.ppm"
	sleep "${TOUR_PAUSE:-0.7}"
	import -window root "$work/after.ppm"
	[ "$(compare -metric AE "$work/before.ppm" "$work/after.ppm" null: 2>&1)" -lt 80 ]
}

quiet() { idle && still && idle; }
settle() { await "the window to come to rest" quiet; }

press() {
	for key; do
		xdotool key --delay 80 "$key"
		settle
	done
}

answer() {
	xdotool type --delay 25 "$1"
	settle
	press Return
}

# drop FILE: drags a file from another program's window, and lets it go over the middle of the screen.
drop() {
	background /usr/bin/python3 "$(dirname "${BASH_SOURCE[0]}")/drag.py" "$1"
	local source=$! x
	await "the window to drag from" titled '^Files$'
	xdotool getactivewindow windowmove --sync 20 400
	settle
	xdotool mousemove 50 435 mousedown 1
	for x in 70 120 250 400 550 640; do xdotool sleep 0.3 mousemove $x 435; done
	xdotool sleep 1 mouseup 1
	await "the drop" ended $source
	xdotool mousemove 1279 719
}
