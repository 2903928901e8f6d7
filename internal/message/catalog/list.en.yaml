# Why a change to a price list or its keys was refused.
unknown: "no price list has the code {code}"
badCode: "code must be 1 to 32 of a-z, 0-9 and hyphen"
tooMany: "there can be at most {most} price lists"
publicStays: "the public list cannot be deleted"
unknownKey: "no key has this ID"
