#include "layers/input/encoding.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "layers/handles.hpp"
#include "layers/parse/text.hpp"

namespace overlace::driver {
namespace {

std::string recode(const std::string& bytes, const std::string& encoding) {
  const std::unique_ptr<char, ReleaseWith<VSIFree>> text(
      CPLRecode(bytes.c_str(), encoding.c_str(), CPL_ENC_UTF8));
  return text.get();
}

}  // namespace

std::string known_encoding(std::string_view name) {
  if (name.starts_with("\xEF\xBB\xBF")) name.remove_prefix(3);
  std::string known = CPLString(std::string(trim(name))).toupper();
  for (const std::string_view prefix : {"ANSI ", "OEM ", "WINDOWS-", "CP"})
    if (known.starts_with(prefix)) known.erase(0, prefix.size());
  if (known == "UTF8" || known == "UTF-8" || known == "65001") return CPL_ENC_UTF8;
  if (known.starts_with("8859"))
    known = "ISO-8859-" + known.substr(known.starts_with("8859-") ? 5 : 4);
  else if (!known.empty() && known.find_first_not_of("0123456789") == std::string::npos)
    known = "CP" + known;
  const GdalErrors errors;
  CPLErrorReset();
  const bool usable = !known.empty() && recode("az", known) == "az" && CPLGetLastErrorType() == CE_None;
  return usable ? known : "";
}

std::string asked_encoding(const std::string& name) {
  std::string known = known_encoding(name);
  if (known.empty())
    throw UsageError(
        fmt::format("--encoding {} is unknown; try one such as UTF-8, CP1252 or ISO-8859-2", name));
  return known;
}

std::string guess_encoding(std::string_view sample, const std::string& name, Notes& notes) {
  const std::string problem = name + ": its text is not UTF-8 and its code page is not declared";
  if (!looks_latin(sample))
    throw Failure(problem + "; name it with --encoding, for example CP1251, GBK or SHIFT_JIS");
  notes.warn(problem + "; read as CP1252 (Western European). If accents are wrong, name it with --encoding");
  return "CP1252";
}

std::string read_text(const std::string& path, const std::string& name, const std::string& encoding,
                      Notes& notes) {
  std::string bytes = read_file(path);
  if (is_wide_text(bytes)) {
    auto text = narrow_text(bytes);
    if (!text) throw Failure(name + ": its UTF-16 or UTF-32 text is cut short or damaged");
    return std::move(*text);
  }
  if (bytes.ends_with('\x1A')) bytes.pop_back();  // DOS's end of file
  const auto refuse = [&](std::size_t at, std::string_view cause) {
    const auto line = 1 + std::count(bytes.data(), bytes.data() + at, '\n');
    throw Failure(fmt::format("{}: line {} {}", name, line, cause));
  };
  if (const std::size_t zero = bytes.find('\0'); zero != std::string::npos)
    refuse(zero, "has a zero byte, so the file is damaged or is not text");

  const bool marked = bytes.starts_with("\xEF\xBB\xBF");
  if (marked) bytes.erase(0, 3);
  const std::size_t valid = utf8_length(bytes);
  std::string from = marked || encoding.empty() ? CPL_ENC_UTF8 : asked_encoding(encoding);
  // In UTF-8 a stray byte is damage, and a code page would spoil all the rest.
  if (!marked && encoding.empty() && valid < bytes.size() && !is_mostly_utf8(bytes))
    from = guess_encoding(bytes, name, notes);
  if (from == CPL_ENC_UTF8) {
    if (valid < bytes.size())
      refuse(valid, "is not UTF-8; if the file has a code page, name it with --encoding");
    return bytes;
  }
  const GdalErrors errors(&notes, name);
  CPLClearRecodeWarningFlags();
  return recode(bytes, from);
}

}  // namespace overlace::driver
