# Sourced by the other scripts. `use_venv [EXTRAS]` installs the checkout into .venv and puts that on PATH.
# Set PYTHON to choose the interpreter, and DEMFORGE_VENV to choose the folder.
root="$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)"

find_python() {
    local candidate
    for candidate in ${PYTHON:+"$PYTHON"} python3 python3.13 python3.12 python3.11; do
        if "$candidate" -c 'import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 14))' 2>/dev/null; then
            echo "$candidate"
            return
        fi
        [[ -z "${PYTHON:-}" ]] || break
    done
    echo "demforge needs Python 3.11 to 3.13; set PYTHON to such an interpreter" >&2
    return 2
}

use_venv() {
    local extras="${1:-}" venv="${DEMFORGE_VENV:-$root/.venv}" python
    if [[ ! -x "$venv/bin/pip" ]]; then
        python="$(find_python)"
        "$python" -m venv "$venv"
    fi
    local stamp="$venv/.installed-$extras" wanted
    wanted="$root $(cat "$root/pyproject.toml" "$root/core/version.py" | cksum)"
    if [[ "$(cat "$stamp" 2>/dev/null)" != "$wanted" ]]; then
        echo "Installing demforge into $venv" >&2
        "$venv/bin/python" -m pip install --quiet --editable "$root${extras:+[$extras]}" >&2
        echo "$wanted" >"$stamp"
    fi
    export PATH="$venv/bin:$PATH"
}
