# Why the reseller's own name or description was refused.
notForProviders: "only plans and operators have texts"
noDescription: "an operator has a name, but no description"
badLocale: "a locale is a BCP 47 tag of at most {most} characters, such as fr or ar-DZ"
badName: "a name is one line of at most {most} characters, none of them a control character"
badDescription: "a description has at most {most} characters, and no control characters but line breaks and tabs"
tooManyLocales: "a target has texts in at most {most} locales"
