#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

namespace volute {

namespace deck {
struct Deck;
}

/// A valid input deck. Reading one needs neither MPI nor Kokkos, and a copy is cheap.
class Deck {
 public:
  /// Each setting is "KEY=VALUE", as after --set. Throws InputError with all of the deck's faults.
  static Deck read(const std::filesystem::path& file, const std::vector<std::string>& settings = {});

  /// The same for a deck's text. The files that it names are looked for in the working folder.
  static Deck parse(const std::string& yaml, const std::vector<std::string>& settings = {});

  /// With every default filled in, as deck.yaml has it.
  [[nodiscard]] const std::string& yaml() const;

  /// Of values that are allowed, but suspicious.
  [[nodiscard]] const std::vector<std::string>& warnings() const;

  /// time.end [s].
  [[nodiscard]] double end_time() const;

 private:
  friend class Run;
  Deck(deck::Deck keys, std::filesystem::path file);

  std::shared_ptr<const deck::Deck> keys_;
  std::filesystem::path file_;
};

}  // namespace volute
