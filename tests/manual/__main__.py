# SPDX-License-Identifier: GPL-2.0-only
from manual import generated

for path, text in generated.files().items():
    path.write_text(text)
