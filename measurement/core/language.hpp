#pragma once

namespace ambilab::lab {

/// Shows all text, of every layer and of Qt, as the compiled translation (.qm) that the environment variable
/// AMBILAB_TRANSLATION names has it. Without the variable, all is English. Call it before threads start.
void useNamedTranslation();

/// Unless AMBILAB_TRANSLATION is set, points it at a translation for the user's language, if one is
/// installed. Helper programs inherit it.
void nameInstalledTranslation();

} // namespace ambilab::lab
