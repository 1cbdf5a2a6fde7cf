# `source scripts/xvfb.sh WxH` starts an X server, and points DISPLAY at it. The caller has a
# scratch folder in `home`, and ends the processes in `started`.
Xvfb -displayfd 3 -noreset -screen 0 "$1x24" 3>"$home/display" 2>/dev/null &
started+=($!)
until [[ -s $home/display ]]; do
    kill -0 $! 2>/dev/null || { echo "Xvfb did not start" >&2 && exit 1; }
    sleep 0.1
done
DISPLAY=":$(<"$home/display")"
export DISPLAY
