// Colours by the values of one field: a ramp for numbers, and classes for all else.
#include <map>

#include "preview/colouring.hpp"
#include "preview/ramp.hpp"

namespace overlace::driver {
namespace {

// Paul Tol's "muted" scheme, which is made for readers with any kind of colour blindness.
constexpr Colour class_colours[] = {0x88ccee, 0xcc6677, 0xddcc77, 0x117733, 0x332288,
                                    0xaa4499, 0x44aa99, 0x999933, 0x882255};
constexpr std::size_t most_classes = std::size(class_colours);
constexpr Colour other_classes_colour = 0xb0b0b0;

void add_no_value(bool is_needed, Legend& legend) {
  if (is_needed) legend.entries.push_back({"No value", {no_value_colour}});
}

// A few different numbers each have an entry, at even steps of the ramp.
class NumberColouring final : public Colouring {
 public:
  NumberColouring(std::string title, std::size_t position, bool of_heights)
      : title_(std::move(title)), position_(position), of_heights_(of_heights) {}

  void see(const DrawnRow& row) override {
    const double number = number_of(row);
    has_no_value_ = has_no_value_ || !std::isfinite(number);
    if (!std::isfinite(number)) return;
    sample_.add(number);
    if (steps_.size() <= most_steps) steps_.try_emplace(number);
  }

  Legend settle(bool /*is_thin*/) override {
    Legend legend{title_};
    if (steps_.size() > most_steps) {
      ramp_.emplace(sample_, of_heights_).describe(legend);
    } else {
      std::vector<double> numbers;
      for (const auto& step : steps_) numbers.push_back(step.first);
      const std::vector<std::string> labels = legend_numbers(numbers);
      for (std::size_t i = 0; i < numbers.size(); ++i) {
        steps_[numbers[i]] = ramp_colour(numbers.size() > 1 ? 0.9 * i / (numbers.size() - 1) : 0.5);
        legend.entries.push_back({labels[i], {steps_[numbers[i]]}});
      }
    }
    add_no_value(has_no_value_, legend);
    return legend;
  }

  Colour colour(const DrawnRow& row, const PictureFrame& /*frame*/, bool /*is_thin*/) const override {
    const double number = number_of(row);
    return !std::isfinite(number) ? no_value_colour : ramp_ ? (*ramp_)(number) : steps_.at(number);
  }

 private:
  static constexpr std::size_t most_steps = 8;

  double number_of(const DrawnRow& row) const {
    return row.buffer.columns[position_].number(row.feature).value_or(NAN);
  }

  std::string title_;
  std::size_t position_;
  bool of_heights_, has_no_value_ = false;
  NumberSample sample_;
  std::map<double, Colour> steps_;
  std::optional<Ramp> ramp_;
};

// Of more classes than there are colours, the commonest keep theirs and the others are grey. If that would
// make most rows grey, as with names, the colours repeat instead.
class ClassColouring final : public Colouring {
 public:
  ClassColouring(Field field, std::size_t position, std::vector<std::string> fixed)
      : field_(std::move(field)), position_(position), fixed_(std::move(fixed)) {}

  void see(const DrawnRow& row) override {
    const std::string text = text_of(row);
    has_no_value_ = has_no_value_ || text.empty();
    if (text.empty()) return;
    ++rows_;
    if (classes_.size() < most_counted || classes_.contains(text)) ++classes_[text].rows;
  }

  Legend settle(bool /*is_thin*/) override {
    std::vector<std::string> named;
    for (const auto& each : classes_) named.push_back(each.first);
    std::ranges::stable_sort(named, std::greater(), [&](const std::string& it) { return classes_[it].rows; });
    named.resize(std::min(named.size(), most_classes));
    std::size_t named_rows = 0;
    for (const std::string& name : named) named_rows += classes_[name].rows;
    repeats_ = 2 * named_rows < rows_;

    Legend legend{field_.name};
    const std::string or_more = classes_.size() < most_counted ? "" : " or more";
    if (repeats_) {
      std::size_t turn = 0;
      for (auto& each : classes_) each.second.colour = class_colours[turn++ % most_classes];
      legend.entries.push_back({counted(classes_.size(), "value") + or_more + ", so the colours repeat",
                                {class_colours, class_colours + 3}});
    } else {
      name_classes(named, legend);
      if (const std::size_t others = classes_.size() - named.size(); others > 0)
        legend.entries.push_back({counted(others, "other value") + or_more, {other_classes_colour}});
    }
    add_no_value(has_no_value_, legend);
    return legend;
  }

  Colour colour(const DrawnRow& row, const PictureFrame& /*frame*/, bool /*is_thin*/) const override {
    const std::string text = text_of(row);
    if (text.empty()) return no_value_colour;
    if (const auto found = classes_.find(text); found != classes_.end()) return found->second.colour;
    return repeats_ ? class_colours[row.number % most_classes] : other_classes_colour;
  }

 private:
  static constexpr std::size_t most_counted = 10'000;
  struct Class {
    std::size_t rows = 0;
    Colour colour = other_classes_colour;
  };

  std::string text_of(const DrawnRow& row) const {
    return row.buffer.columns[position_].as_text(row.feature);
  }

  void name_classes(std::vector<std::string> named, Legend& legend) {
    std::ranges::sort(named);
    std::vector<std::string> order = fixed_;
    for (const std::string& name : named)
      if (std::ranges::count(fixed_, name) == 0) order.push_back(name);
    for (std::size_t i = 0; i < order.size(); ++i) {
      if (!std::ranges::binary_search(named, order[i])) continue;
      classes_[order[i]].colour = class_colours[i % most_classes];
      legend.entries.push_back({label_of(order[i]), {classes_[order[i]].colour}});
    }
  }

  std::string label_of(const std::string& value) const {
    if (field_.subtype == Subtype::boolean) return value == "0" || value == "false" ? "false" : "true";
    if (!field_.domain) return value;
    const auto coded = std::ranges::find(field_.domain->codes, value, &FieldDomain::Code::code);
    return coded == field_.domain->codes.end() ? value : coded->label.value_or(value);
  }

  Field field_;
  std::size_t position_;
  std::vector<std::string> fixed_;
  std::map<std::string, Class> classes_;
  std::size_t rows_ = 0;
  bool has_no_value_ = false, repeats_ = false;
};

}  // namespace

std::unique_ptr<Colouring> colouring_by_field(const Field& field, std::size_t position, const Theme& theme) {
  const bool is_coded = field.domain && field.domain->kind == FieldDomain::Kind::coded;
  if (is_numeric(field) && !is_coded && field.subtype != Subtype::boolean)
    return std::make_unique<NumberColouring>(field.name, position, theme.kind == Theme::Kind::heights);
  return std::make_unique<ClassColouring>(field, position, theme.classes);
}

}  // namespace overlace::driver
