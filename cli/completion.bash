# Bash completion for cbsearch. It asks the program, so that it knows every release's flags and names.
# shellcheck shell=bash

_cbsearch() {
  # Bash parts words at colons, which names such as halton:gain hold.
  local before=${COMP_LINE:0:COMP_POINT} program=$1 command=${COMP_WORDS[1]} words=''
  local word=${before##*[[:space:]]}
  before=${before%"$word"}
  before=${before%"${before##*[^[:space:]]}"}
  local previous=${before##*[[:space:]]}

  if ((COMP_CWORD == 1)); then
    words="--help --version $("$program" --help | sed -nE 's/^  ([a-z]+)  .*/\1/p')"
  elif [[ $word == -* ]]; then
    words=$("$program" "$command" --help 2>/dev/null | sed -nE 's/^  (-.,)?(--[a-z-]+).*/\2/p')
  else
    case $previous in
      search | --family) words='halton faure lattice polynomial sobol scramble' ;;
      --preset) words='low-variance dong-lemieux' ;;
      --criterion) words='max mean gain p-alpha variance' ;;
      --by) words='dimension projection level summary pair profile' ;;
      --method) words='cbc korobov' ;;
      --matrix) words='diagonal toeplitz triangular' ;;
      --fold) words='reflection box monomial' ;;
      --format | --randomize | --function | --map | --isa)
        words=$("$program" "$command" --help | tr '\n' ' ' | sed -nE "s/.* $previous NAME +//; s/(  |;| \[).*//; s/.*(: |from )//; s/,| or / /gp")
        ;;
      -*) ;;
      *)
        [[ $command =~ ^(search|resume|status)$ ]] ||
          words=$("$program" --help | sed -n '/^Published/,/^$/s/^  //p' | tr -d ,)
        compopt -o filenames 2>/dev/null
        ;;
    esac
  fi

  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
  if [[ $word == *:* && $COMP_WORDBREAKS == *:* ]]; then
    COMPREPLY=("${COMPREPLY[@]#"${word%:*}:"}")
  elif [[ $COMP_CWORD -gt 1 && $word != -* && $previous != -* && $previous != search ]]; then
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$word")
  fi
}

complete -o default -F _cbsearch cbsearch
