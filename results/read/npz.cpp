// NumPy's .npz: a zip archive of .npy files, stored or deflated. NumPy writes ZIP64 entries, whatever their size.
#include <zlib.h>

#include <algorithm>

#include "results/read/readers.hpp"
#include "support/machine/memory.hpp"
#include "support/text/text.hpp"

namespace cbs {
namespace {

class Archive {
 public:
  struct Entry {
    u64 method;
    u64 checksum;
    u64 size;
    u64 packed_size;
    u64 header;
  };

  Archive(const std::string& name, std::string_view bytes) : name_(name), bytes_(bytes) {
    const size_t end = bytes.rfind("PK\x05\x06");
    u64 at = number(end + 16, 4);
    if (at == kSeeExtra) at = number(bytes.rfind("PK\x06\x06") + 48, 8);
    if (end == std::string_view::npos) fail();
    for (; part(at, 4) == "PK\x01\x02"; at += 46 + number(at + 28, 2) + number(at + 30, 2) + number(at + 32, 2)) {
      const std::string_view file = part(at + 46, number(at + 28, 2));
      if (!file.ends_with(".npy")) continue;
      Entry entry{number(at + 10, 2), number(at + 16, 4), number(at + 24, 4), number(at + 20, 4), number(at + 42, 4)};
      u64 extra = at + 46 + file.size();
      // Other extra fields, such as times and owners, may come before that of ZIP64.
      for (const u64 last = extra + number(at + 30, 2); extra < last && number(extra, 2) != 1;)
        extra += 4 + number(extra + 2, 2);
      for (u64* field : {&entry.size, &entry.packed_size, &entry.header}) {
        if (*field != kSeeExtra) continue;
        *field = number(extra + 4, 8);
        extra += 8;
      }
      names_.emplace_back(file.substr(0, file.size() - 4));
      entries_.push_back(entry);
    }
  }

  const std::vector<std::string>& names() const { return names_; }

  std::string content(size_t index) const {
    const Entry& entry = entries_[index];
    const std::string_view packed =
        part(entry.header + 30 + number(entry.header + 26, 2) + number(entry.header + 28, 2), entry.packed_size);
    constexpr u64 kBestRatio = 1032;  // of deflate
    if (entry.size / kBestRatio > packed.size() || (entry.method != 0 && entry.method != Z_DEFLATED)) fail();
    require_memory(3.0 * static_cast<double>(entry.size), "use a smaller file");
    std::string bytes = entry.method == 0 ? std::string(packed) : inflated(packed, entry.size);
    if (crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()) != entry.checksum) fail();
    return bytes;
  }

 private:
  static constexpr u64 kSeeExtra = 0xffffffff;

  [[noreturn]] void fail() const { refuse("{} is a damaged archive; save it again", name_); }

  std::string_view part(u64 at, u64 length) const {
    if (at > bytes_.size() || length > bytes_.size() - at) fail();
    return bytes_.substr(at, length);
  }

  u64 number(u64 at, size_t length) const {
    u64 value = 0;
    for (size_t i = length; i-- > 0;) value = value << 8 | static_cast<u8>(part(at, length)[i]);
    return value;
  }

  std::string inflated(std::string_view packed, size_t size) const {
    constexpr size_t kPortion = size_t{1} << 30;  // zlib counts in 32 bits
    std::string bytes(size, 0);
    z_stream stream{};
    stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(packed.data()));
    stream.next_out = reinterpret_cast<Bytef*>(bytes.data());
    int status = inflateInit2(&stream, -MAX_WBITS);
    while (status == Z_OK) {
      stream.avail_in = static_cast<uInt>(std::min<size_t>(packed.size() - stream.total_in, kPortion));
      stream.avail_out = static_cast<uInt>(std::min<size_t>(size - stream.total_out, kPortion));
      status = inflate(&stream, Z_NO_FLUSH);
    }
    inflateEnd(&stream);
    if (status != Z_STREAM_END) fail();
    return bytes;
  }

  const std::string& name_;
  std::string_view bytes_;
  std::vector<std::string> names_;
  std::vector<Entry> entries_;
};

/// SciPy keeps polynomials in `poly`, and direction numbers in `vinit`. These become the lines of a Joe-Kuo file.
std::optional<std::string> scipy_direction_numbers(const Archive& archive, const std::string& name) {
  const auto lines_of = [&](std::string_view array) -> std::string {
    const auto found = std::ranges::find(archive.names(), array);
    if (found == archive.names().end()) return "";
    const std::string content = archive.content(static_cast<size_t>(found - archive.names().begin()));
    return is_npy(content) ? npy_integer_lines(name, content).value_or("") : "";
  };
  const std::string polynomial_text = lines_of("poly");
  const std::string number_text = lines_of("vinit");
  const std::vector<std::string_view> polynomials = split(polynomial_text, "\n");
  const std::vector<std::string_view> numbers = split(number_text, "\n");
  if (polynomials.empty() || polynomials.size() != numbers.size()) return std::nullopt;
  std::string text = "d s a m\n";
  for (size_t j = 1; j < numbers.size(); ++j) {
    const u64 polynomial = to_integer(polynomials[j]).value_or(0);
    text += fmt::format("{} {} {} {}\n", j + 1, floor_log(2, polynomial), (polynomial ^ std::bit_floor(polynomial)) / 2,
                        numbers[j]);
  }
  return text;
}

}  // namespace

std::optional<Loaded> read_npz(const std::string& name, std::string_view bytes, const ReadOptions& options) {
  if (!bytes.starts_with("PK\x03\x04")) return std::nullopt;
  const Archive archive(name, bytes);
  if (archive.names().empty()) return std::nullopt;
  if (auto numbers = scipy_direction_numbers(archive, name); numbers && !options.set)
    return read_source(name, std::move(*numbers), options);
  // NAME:K picks from a stack inside the archive. If there is only one array, so does K.
  ReadOptions outer = options;
  ReadOptions inner = options;
  inner.set.reset();
  if (const size_t colon = options.set.value_or("").rfind(':'); colon != std::string::npos) {
    outer.set = options.set->substr(0, colon);
    inner.set = options.set->substr(colon + 1);
  } else if (archive.names().size() == 1 && options.set != archive.names().front()) {
    std::swap(outer.set, inner.set);
  }
  const size_t index = chosen_set(name, archive.names().size(), archive.names(), outer);
  const std::string content = archive.content(index);
  if (!is_npy(content)) refuse("{}: {} is no array; save it again", name, quote(archive.names()[index]));
  return read_npy(fmt::format("{} {}", name, quote(archive.names()[index])), content, inner);
}

}  // namespace cbs
