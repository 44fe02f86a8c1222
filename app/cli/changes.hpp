#pragma once

#include "command.hpp"

namespace ambilab::cli {

/// Options that change something which is only read once they have all been parsed. What no option names
/// stays.
template <class Target>
class Changes {
public:
    /// `member` gives the place in a Target that the option sets. For a bool, the option is a flag.
    template <class Member>
    void add(const Command& command, const std::string& name, const std::string& help, Member member) {
        using Value = std::remove_reference_t<std::invoke_result_t<Member, Target&>>;
        auto& given = command.arguments<std::optional<Value>>();
        if constexpr (std::is_same_v<Value, bool>)
            command.flag(name, given, help);
        else
            command.option(name, given, help);
        setters.emplace_back([&given, member](Target& target) {
            if (given)
                std::invoke(member, target) = *given;
            return given.has_value();
        });
    }

    /// Returns whether any option was given.
    bool applyTo(Target& target) const {
        bool any = false;
        for (const auto& set : setters)
            any = set(target) || any;
        return any;
    }

private:
    std::vector<std::function<bool(Target&)>> setters;
};

} // namespace ambilab::cli
