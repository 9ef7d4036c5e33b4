// Every setting of a search. The flags, the keys of a job file and the header of a table all come from this list.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace cbs {

enum class SettingGroup { sample, criterion, gain, p_alpha, variance, search };

struct SettingInfo {
  std::string_view name;
  SettingGroup group;
  std::string_view value;
  std::string_view help;
  /// What else it takes for the setting to apply.
  std::string_view needs = {};
};

inline constexpr auto kSettingList = std::to_array<SettingInfo>({
    {"dimensions", SettingGroup::sample, "DIMS", "Number of coordinates"},
    {"points", SettingGroup::sample, "POINTS",
     "Number of points, as 1024, 2^10 or 1e3; several as 1000,2000, 2^10..2^16 or 1000..30000"},
    {"start", SettingGroup::sample, "INDEX", "Index of the first point [0, the origin]"},
    {"preset", SettingGroup::criterion, "NAME",
     "low-variance: the tuned settings of the family's published table; dong-lemieux: those of Table A.1 of Dong "
     "(2022)"},
    {"criterion", SettingGroup::criterion, "NAME",
     "max, mean, gain, p-alpha for lattices and base-2 nets, variance or shift-variance for base-2 nets, or design "
     "[max; "
     "search sobol: variance; search scramble: shift-variance; search polynomial: p-alpha; search design: design]"},
    {"criterion-base", SettingGroup::criterion, "B",
     "The b of C_b; or one per coordinate, as a list, 'primes' or 'own' [2]"},
    {"order", SettingGroup::criterion, "D", "Most coordinates in a projection [3; gain: 2; variance: all]"},
    {"window", SettingGroup::criterion, "W",
     "Widest projection, or 'all'; a list gives one per order from 2 [8; gain, variance: all]"},
    {"narrow-window", SettingGroup::criterion, "W@J", "Limit the window to W past dimension J"},
    {"depth", SettingGroup::criterion, "K", "Largest |k|, or 'all' [floor(log_b n); gain: all]"},
    {"inherit", SettingGroup::criterion, "BOOL",
     "Raise max to the worst one or two settled coordinates in the window [false]", "use --criterion max"},
    {"power", SettingGroup::criterion, "P",
     "mean: raise each projection's value to this power first, which weighs the worst more [1]",
     "use --criterion mean"},
    {"gain-levels", SettingGroup::gain, "LIST", "For each order, every k_j stays below this [12,3,2]"},
    {"order-weights", SettingGroup::gain, "WEIGHTS", "By order l: a list, a formula or @FILE [0.002^(l-1)]"},
    {"coordinate-weights", SettingGroup::gain, "WEIGHTS", "By coordinate j, multiplied over a projection, as 1/j [1]"},
    {"size-weights", SettingGroup::gain, "WEIGHTS", "By size n, in increasing order [1]",
     "use --criterion gain or variance"},
    {"depth-weight", SettingGroup::gain, "R", "Each gain is weighted by R^|k| [0.7]"},
    {"alpha", SettingGroup::p_alpha, "A", "Smoothness: 2, 4 or 6, and for a base-2 net 3 or 5 too [2]",
     "use --criterion p-alpha without --interlace, which sets the smoothness itself"},
    {"weights", SettingGroup::p_alpha, "KIND:W",
     "product:W, order-dependent:W, pod:W:W or spod:W, where W is a number, list, formula or @FILE; for p-alpha also "
     "projection-dependent:@FILE, and sums with + [product:1/j^2; variance: see --profiles]",
     "use --criterion p-alpha for a lattice or variance for Sobol' points; gain takes --coordinate-weights"},
    {"bound", SettingGroup::p_alpha, "NAME",
     "Interlaced nets: the error bound, dklns (Dick et al. 2014) or goda (2015) [dklns]",
     "search polynomial with --interlace"},
    {"walsh-constant", SettingGroup::p_alpha, "C",
     "Interlaced nets: the constant of the bound dklns, by which each coordinate is weighted [0.1]",
     "search polynomial with --interlace and --bound dklns"},
    {"combine", SettingGroup::p_alpha, "HOW",
     "Of several sizes: normalized-max or sum [the first for a range a..b, else sum]",
     "use --criterion p-alpha with several sizes"},
    {"profiles", SettingGroup::variance, "LIST",
     "Classes of integrands, each R:GAMMA with any of :order=D, :window=W, :fade=F, :dimensions=J, :share=S and "
     ":symmetric=true; for p-alpha and design, ALPHA:GAMMA or KERNEL=C:GAMMA with order, window, dimensions, points, "
     "share; for shift-variance, "
     "KERNEL=C:GAMMA with dimensions, points, share, symmetric [a tuned set]",
     "use --criterion variance or p-alpha"},
    {"decay", SettingGroup::variance, "LIST",
     "The R that go with --weights: 0.25 for smooth integrands, 0.5 for jumps [0.25,0.5]",
     "use --criterion variance with --weights"},
    {"dual-from", SettingGroup::variance, "N",
     "Sizes from N on are judged by pairs and triples, from the dual net [2^21 if -n passes 2^26]"},
    {"dual-vectors", SettingGroup::variance, "COUNT",
     "About how many light dual vectors are listed for each column and order [2000]",
     "give --dual-from, or sizes past 2^26"},
    {"triple-dimensions", SettingGroup::variance, "J",
     "At those sizes, triples count among the first J coordinates [1111]", "give --dual-from, or sizes past 2^26"},
    {"dual-shares", SettingGroup::variance, "LIST",
     "The weights there of smooth pairs, pairs with jumps, and the same of triples [0.2,1.5,0.2,1.5]",
     "give --dual-from, or sizes past 2^26"},
    {"dual-beam", SettingGroup::search, "B", "Sobol': as --beam, for the columns that are chosen from the dual [128]",
     "give --dual-from, or sizes past 2^26"},
    {"lengthen-from", SettingGroup::search, "J",
     "With --extend and more points: the first coordinate that gets new columns [the first that was searched]",
     "give --extend a Sobol' table, and -n a larger size"},
    {"beam", SettingGroup::search, "B", "Sobol': paths kept per column; B,B2@J narrows past dimension J [1024]",
     "search sobol under --criterion variance"},
    {"beam-parts", SettingGroup::search, "P", "Sobol': parts of the beam, which threads and ranks share [8]",
     "search sobol under --criterion variance"},
    {"net", SettingGroup::search, "SOURCE", "Scramble: the base-2 net whose left scramble is chosen",
     "search scramble"},
    {"searched", SettingGroup::search, "J",
     "Scramble: search the first J coordinates only, and give the rest a fixed random one [all]", "search scramble"},
    {"starts", SettingGroup::search, "K",
     "Scramble: tries for each coordinate, which threads and ranks share; K,K2@J changes past dimension J [1]",
     "search scramble"},
    {"base", SettingGroup::search, "B", "Faure: a prime that is at least DIMS [the smallest]", "search faure"},
    {"matrix", SettingGroup::search, "KIND",
     "Faure: diagonal, toeplitz to search under the diagonal too, or triangular for every entry [diagonal]",
     "search faure"},
    {"diagonals", SettingGroup::search, "COUNT", "Diagonals or rows of the matrix to search [the digits of n, plus 1]",
     "search faure with --matrix toeplitz or triangular"},
    {"modulus", SettingGroup::search, "P",
     "Polynomial: an irreducible modulus, as 11 or 1011 for x^3 + x + 1 [the first primitive one]",
     "search polynomial"},
    {"interlace", SettingGroup::search, "K",
     "Polynomial: interlace K components in each coordinate, for errors like n^-K; from 1 to 4 [1]",
     "search polynomial"},
    {"repeats", SettingGroup::search, "BOOL",
     "Lattices: let a generator be chosen again, which puts that pair of coordinates on a diagonal [false]",
     "search lattice or polynomial"},
    {"method", SettingGroup::search, "NAME", "cbc, or korobov for lattices and polynomial lattices [cbc]"},
    {"passes", SettingGroup::search, "COUNT",
     "Passes after the first choose each coordinate again, given all others [1; scramble: 3]"},
    {"candidates", SettingGroup::search, "R", "Try a random sample of R candidates at each step [all]"},
    {"seed", SettingGroup::search, "S", "Seed of that sample [0]"},
});

/// Null if there is no such setting.
inline const SettingInfo* find_setting(std::string_view name) {
  const auto* found = std::ranges::find(kSettingList, name, &SettingInfo::name);
  return found == kSettingList.end() ? nullptr : found;
}

/// For a setting that other programs have.
inline std::optional<std::string> remedy_for_habit(std::string_view name) {
  if (name == "skip" || name == "offset" || name == "burn" || name == "burn-in")
    return "use --start to skip points, best by a multiple of their number";
  if (name == "leap" || name == "thin" || name == "stride")
    return "leave it out, since thinning a sequence spoils it, and searched or scrambled points need none";
  return std::nullopt;
}

/// For a setting that does not apply.
inline std::string remedy_for(std::string_view name) {
  const SettingInfo* info = find_setting(name);
  if (info == nullptr) return remedy_for_habit(name).value_or("leave it out");
  std::string_view needs = info->needs;
  if (needs.empty() && info->group == SettingGroup::gain) needs = "use --criterion gain";
  if (needs.empty() && info->group == SettingGroup::p_alpha) needs = "use --criterion p-alpha, which is for lattices";
  if (needs.empty() && info->group == SettingGroup::variance)
    needs = "use --criterion variance, which is for Sobol' points";
  if (needs.empty() && info->group == SettingGroup::criterion) needs = "use --criterion max, mean or gain";
  return needs.empty() ? "leave it out" : "leave it out, or " + std::string(needs);
}

}  // namespace cbs
