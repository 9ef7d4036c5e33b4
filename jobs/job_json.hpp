// The JSON forms that checkpoints and messages between ranks share. Scores are exact fractions, as text.
#pragma once

#include <nlohmann/json.hpp>

#include "search/ledger.hpp"

namespace cbs {

using Json = nlohmann::json;

inline void to_json(Json& json, const Choice& choice) {
  json = Json::array({choice.candidate, to_fraction(choice.score)});
  if (!choice.found.empty()) json.push_back(choice.found);
}
inline void from_json(const Json& json, Choice& choice) {
  choice = {json.at(0).get<u64>(), from_fraction(json.at(1))};
  if (json.size() > 2) json.at(2).get_to(choice.found);
}

inline void to_json(Json& json, const Run& run) { json = Json::array({run.begin, run.end}); }
inline void from_json(const Json& json, Run& run) { run = {json.at(0).get<size_t>(), json.at(1).get<size_t>()}; }

inline void to_json(Json& json, const LeaseRequest& request) {
  json = Json::array({request.step, request.candidates, request.least, request.most, request.claim, request.borrowers});
}
inline void from_json(const Json& json, LeaseRequest& request) {
  request = {json.at(0), json.at(1), json.at(2), json.at(3), json.at(4), json.at(5)};
}

inline void to_json(Json& json, const Progress& progress) {
  json = {{"winners", progress.winners}, {"candidates", progress.candidates}, {"settled", progress.settled}};
  json["best"] = progress.best ? Json(*progress.best) : Json();
}

inline void from_json(const Json& json, Progress& progress) {
  json.at("winners").get_to(progress.winners);
  json.at("candidates").get_to(progress.candidates);
  json.at("settled").get_to(progress.settled);
  if (!json.at("best").is_null()) progress.best = json.at("best").get<Choice>();
}

inline Settings settings_from(const Json& json) { return Settings(json.get<std::vector<Settings::Entry>>()); }

/// A path or a message need not be valid UTF-8.
inline std::string json_text(const Json& json) { return json.dump(-1, ' ', false, Json::error_handler_t::replace); }

}  // namespace cbs
