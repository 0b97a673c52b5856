#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "io/deck/node.hpp"
#include "io/text/stamps.hpp"

namespace volute::deck {

/// What the later stages need to know of a key's rows, beside their numbers.
struct RowFacts {
  bool from_file{};
  bool is_bare{};                      ///< The file gave its first column no unit
  bool has_zero{};                     ///< The deck said which of a log's times is t = 0
  std::optional<text::Origin> origin;  ///< The time stamp from which a log's times count
  std::optional<double> tolerance;     ///< Of a waveform's thinning
};

/// Collects a deck's faults, so that all are reported together and none is reported for its consequences.
class Findings {
 public:
  /// `labels` names each source: the deck's file, then each --set.
  explicit Findings(std::vector<std::string> labels) : labels_(std::move(labels)) {}

  /// Records that the key was given, and where.
  void note(const std::string& key, Origin origin) { origins_[key] = origin; }
  [[nodiscard]] bool given(const std::string& key) const { return origins_.count(key) > 0; }

  /// A fault in a key's value. Without an origin, it takes the key's own or its nearest parent's.
  void error(const std::string& key, const std::string& message);
  void error(const std::string& key, Origin origin, const std::string& message);
  void warn(const std::string& key, Origin origin, const std::string& message);
  void warn(const std::string& key, const std::string& message) { warn(key, origin_of(key), message); }

  /// A whole message about a source, and no key.
  void reject(int source, std::string message);

  /// A required key that was not given. It is reported unless it is suppressed, before or after.
  void missing(const std::string& key, const std::string& message);

  /// Marks a key as unusable because of a fault reported elsewhere, such as a slip in its name.
  void suppress(const std::string& key);

  /// Whether the key has a good value: no fault in it, in a parent, or in anything inside it.
  [[nodiscard]] bool valid(const std::string& key) const;

  /// Throws one InputError with every fault, in the order of the file, if there is any.
  void throw_errors() const;

  [[nodiscard]] std::size_t count() const { return faults_.size(); }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
  [[nodiscard]] std::map<std::string, std::string> places() const;

  std::map<std::string, RowFacts> rows;  ///< By key

 private:
  struct Fault {
    Origin origin;
    std::string message;
    std::string missing_key;
  };

  [[nodiscard]] Origin origin_of(std::string key) const;
  [[nodiscard]] std::string place(Origin origin) const { return origin.in(labels_.at(origin.source)); }
  [[nodiscard]] std::string compose(const std::string& key, Origin origin, const std::string& message) const;

  std::vector<std::string> labels_;
  std::map<std::string, Origin> origins_{{"", {}}};
  std::vector<Fault> faults_;
  std::vector<std::string> warnings_;
  std::set<std::string> invalid_, suppressed_;
};

}  // namespace volute::deck
