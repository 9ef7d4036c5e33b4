#include "jobs/checkpoint.hpp"

#include "results/read/document.hpp"
#include "results/write/output.hpp"
#include "tests/helpers.hpp"

namespace cbs {
namespace {

Checkpoint checkpoint_with(u64 winner) {
  return {settings_of("family=halton s=3 n=10"),
          {{{winner, ratio(pow(Integer(2), 200), 3)}}, 9, {{0, 2}, {4, 5}}, Choice{4, ratio(1, 7)}},
          "/out.csv",
          1.5};
}

}  // namespace

TEST_CASE("A checkpoint that is cut or altered anywhere gives way to the one before", "[jobs]") {
  const ScratchFolder scratch_folder;
  CheckpointFolder folder(scratch_folder / "");
  folder.save(checkpoint_with(1));
  folder.save(checkpoint_with(2));
  REQUIRE(folder.load_existing(ignore_warning).progress == checkpoint_with(2).progress);

  const std::string path = scratch_folder / "checkpoint.json";
  const std::string whole = read_bytes(path);
  for (size_t at = 0; at + 1 < whole.size(); at += 5) {
    std::string altered = whole;
    altered[at] = altered[at] == '0' ? '1' : '0';
    for (const std::string& bytes : {whole.substr(0, at), altered}) {
      CAPTURE(bytes);
      write_whole(path, bytes);
      int warnings = 0;
      CHECK(folder.load_existing([&](const std::string&) { ++warnings; }).progress == checkpoint_with(1).progress);
      CHECK(warnings == 1);
    }
  }

  // The damaged generation must not push out the whole one.
  folder.save(checkpoint_with(3));
  CHECK(read_bytes(scratch_folder / "checkpoint.previous.json") == format_checkpoint(checkpoint_with(1)));
}

TEST_CASE("A folder has one job at a time", "[jobs]") {
  const ScratchFolder scratch_folder;
  CheckpointFolder second(scratch_folder / "run");
  {
    CheckpointFolder first(scratch_folder / "run");
    first.lock(ignore_warning);
    CHECK(second.in_use());
    check_refusal([&] { CheckpointFolder(scratch_folder / "run").lock(ignore_warning); }, "another job");
  }
  CHECK_FALSE(second.in_use());
}

}  // namespace cbs
