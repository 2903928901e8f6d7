# Why a sync, or the acceptance of a held change, was refused.
noSettings: "this server has no settings for {provider}"
noSuchHold: "no change with this ID is held; it may have ended, or been replaced by another"
stillHeld: "the change is still held, because it could not be checked again: {problem}"
listChanged: "{provider} now lists something else, so that change was not applied"
