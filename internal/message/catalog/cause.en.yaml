# Why a sync failed. {detail} is the log's own wording, which is English. Other languages say first what kind of failure it is.
refused: "{detail}"
unavailable: "{detail}"
unusable: "{detail}"
incomplete: "{detail}"
notBelieved: "{detail}"
database: "{detail}"
interrupted: "the sync was interrupted: {detail}"
everyBiller: "every biller that was asked for failed, such as {biller}: {cause}"
