// A net's matrices do not say how it is to be randomized, so an export says it in comments that other readers skip.
#pragma once

#include "results/read/document.hpp"
#include "sequences/digital.hpp"
#include "sequences/source.hpp"

namespace cbs {

/// For the end of a comment that the file has anyway, so that scripts which count its lines still work. It is empty for
/// a net that a linear scramble suits.
std::string randomization_note(const Source& source, const PointSet& net);

/// The net of these matrices, with what the document's notes say of it.
Source noted_net_source(const Document& document, std::vector<GeneratingMatrix> matrices);

/// Whether the last digits of a net are those that every scramble of ours gives to Sobol' points. That tells it in a
/// file which has no notes.
bool shows_chosen_scramble(const PointSet& net);

}  // namespace cbs
