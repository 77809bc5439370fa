package main

import "encoding/xml"

// These are MS-OXWSURPT's messages as one would write them for encoding/xml. Children inherit
// their namespace, which spares encoding/xml from declaring it on each.

type stdRequest struct {
	XMLName xml.Name `xml:"http://schemas.xmlsoap.org/soap/envelope/ Envelope"`
	Header  struct {
		Version struct {
			Version string `xml:",attr"`
		} `xml:"http://schemas.microsoft.com/exchange/services/2006/types RequestServerVersion"`
	}
	Body struct {
		Request struct{} `xml:"http://schemas.microsoft.com/exchange/services/2006/messages GetUserRetentionPolicyTags"`
	}
}

type stdResponse struct {
	XMLName xml.Name `xml:"http://schemas.xmlsoap.org/soap/envelope/ Envelope"`
	Header  struct {
		Server *stdServerVersion `xml:"http://schemas.microsoft.com/exchange/services/2006/types ServerVersionInfo"`
	}
	Body struct {
		Response stdBody `xml:"http://schemas.microsoft.com/exchange/services/2006/messages GetUserRetentionPolicyTagsResponse"`
	}
}

type stdServerVersion struct {
	MajorVersion     *int32  `xml:",attr"`
	MinorVersion     *int32  `xml:",attr"`
	MajorBuildNumber *int32  `xml:",attr"`
	MinorBuildNumber *int32  `xml:",attr"`
	Version          *string `xml:",attr"`
}

type stdBody struct {
	ResponseClass       string `xml:",attr"`
	MessageText         *string
	ResponseCode        *string
	DescriptiveLinkKey  *int32
	RetentionPolicyTags struct {
		Tags []stdTag `xml:"http://schemas.microsoft.com/exchange/services/2006/types RetentionPolicyTag"`
	}
}

type stdTag struct {
	DisplayName     string
	RetentionID     string `xml:"RetentionId"`
	RetentionPeriod int32
	Type            string
	RetentionAction string
	Description     *string
	IsVisible       bool
	OptedInto       bool
	IsArchive       bool
}
